// The Lagrangian relaxation of the facility limits on the route graphs. Under `longest` it bounds
// the mean of the routes.
#pragma once

#include <vector>

#include "subsets/known_plans.hpp"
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
  Task add_plan(const Shares* shares);

  const Team* team_;
  Weights weights_;
  std::vector<Table> routes_;
  Cost value_ = -kNever;  // the least weight of a plan, less that of the limits
  KnownPlans plans_;
};

// Takes out the sets whose cheapest route costs more than the cap.
std::vector<Table> within_cap(const Team& team, std::vector<Table> routes, Cost cap);

}  // namespace lexitour::subsets
