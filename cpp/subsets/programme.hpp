// Proves a small problem with any mix of rules, by dynamic programming over the subsets of stops.
//
// The route graphs give each set of stops a lower bound on the cost of a route through it, and the
// best partition into such sets bounds every plan. Unless a rule depends on the order of the stops,
// or a facility is scarce, that bound is the optimum.
//
// Then come rounds with a rising cutoff. Each lists the routes that those bounds allow in a plan
// below the cutoff, with every rule exact, and seeks the best plan among them. A round without one
// raises the bound to its cutoff, and the first that finds one ends with the optimum.
#pragma once

#include <algorithm>
#include <cstddef>
#include <optional>
#include <vector>

#include "model/incumbent.hpp"
#include "subsets/labelling.hpp"
#include "subsets/multipliers.hpp"

namespace lexitour::subsets {

class Programme {
 public:
  // Whether it knows every rule exactly, and its tables are small enough.
  static bool suits(const Instance& instance);
  // About what the first bound takes. The instance must suit.
  static Work estimated_work(const Instance& instance);

  // It gives up if its labels would take more memory than that.
  Programme(const Instance& instance, Incumbent& incumbent, std::size_t most_bytes);
  Programme(const Programme&) = delete;
  Programme& operator=(const Programme&) = delete;

  // Returns the work done, which is less than the budget only if it is over.
  Work advance(Work budget) { return task_.advance(budget); }

  [[nodiscard]] Cost bound() const { return bound_; }
  [[nodiscard]] bool is_over() const { return task_.done(); }

 private:
  struct Round {
    Cost cutoff;
    std::size_t most_bytes;
    std::size_t labels = 0;
    bool is_complete = false;  // unless the memory did not suffice
  };

  [[nodiscard]] Cost upper_bound() const { return std::min(ceiling_, incumbent_->cost()); }
  [[nodiscard]] Cost cap_for(Cost cutoff, Cost least_charges) const;
  [[nodiscard]] std::vector<RouteList> relaxed_routes() const;
  [[nodiscard]] std::vector<RouteBound> bounds_on_routes(int type, Cost cutoff) const;
  [[nodiscard]] double first_rise() const;
  Task run();
  Task relax();
  Task weigh_the_rests(Cost cutoff);
  Task search(Round* round);

  Incumbent* incumbent_;
  std::size_t most_bytes_;
  Cost ceiling_;
  Team team_;
  std::optional<Multipliers> multipliers_;
  Cost bound_ = -kLargestSum;

  // For the plans whose routes cost at most the cap. See Shares::weigh_the_rest.
  std::optional<Cost> cap_;
  std::vector<Table> rests_;
  std::vector<Table> weighted_rests_;

  Task task_;
};

}  // namespace lexitour::subsets
