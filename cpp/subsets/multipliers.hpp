// Moves the limits of the scarce facilities into the objective. Any multipliers give a valid bound,
// so floating point only steers.
//
// One bound takes a pass over all sets, so there are few of them. Each gives a plan, and the next
// multipliers are the best for the plans so far, as in Kelley's cutting-plane method.
#pragma once

#include <span>
#include <vector>

#include "subsets/shares.hpp"

namespace lexitour::subsets {

class Multipliers {
 public:
  explicit Multipliers(const Team& team);

  // For the plans whose routes cost at most the cap.
  Task tune(Cost cap);

  [[nodiscard]] const Weights& weights() const { return weights_; }
  // By type and set, the least weight of a route, whatever it costs.
  [[nodiscard]] const std::vector<Table>& routes() const { return routes_; }
  // None of those plans has a lower objective.
  [[nodiscard]] Cost bound() const;

 private:
  struct KnownPlan {
    Cost charges = 0;
    std::vector<std::span<const Arc>> legs;
  };

  Task add_plan(const Shares* shares);
  [[nodiscard]] Cost weigh(const Weights& weights, Uses& uses) const;
  [[nodiscard]] double typical_saving() const;
  [[nodiscard]] std::pair<Weights, Cost> best_for_known_plans() const;

  const Team* team_;
  Weights weights_;
  std::vector<Table> routes_;
  Cost value_ = -kNever;  // the least weight of a plan, less that of the limits
  std::vector<KnownPlan> plans_;
};

// Takes out the sets whose cheapest route costs more than the cap.
std::vector<Table> within_cap(const Team& team, std::vector<Table> routes, Cost cap);

}  // namespace lexitour::subsets
