// Holds each route of an enumerated plan to the rules that the layered graph relaxes. The incumbent
// would refuse the plan anyway, but only once all its other routes had been tried in every way.
#pragma once

#include <span>
#include <vector>

#include "lagrangian/graph.hpp"
#include "lagrangian/relaxation.hpp"

namespace lexitour::lagrangian {

class RouteCheck {
 public:
  explicit RouteCheck(const Graph& graph);

  [[nodiscard]] bool is_needed() const { return is_needed_; }
  // Under `longest`, the charges of the earlier vehicles that no later route's cost includes.
  [[nodiscard]] Cost paid_before(int vehicle) const { return so_far_[vehicle].paid; }
  // The earlier vehicles must have passed. `cost` is the route's in the graph, and `cutoff` is
  // without the plan's skip costs.
  bool passes(int vehicle, std::span<const Arc> arcs, Cost cost, Cost cutoff);

 private:
  struct SoFar {
    Cost longest = -kUnbounded;  // with the charges that every route carries
    Cost paid = 0;
  };

  const Graph* graph_;
  const Instance* original_;
  bool is_needed_;
  Cost common_charges_;
  std::vector<SoFar> so_far_;  // before each vehicle
  std::vector<int> stops_;
  std::vector<int> facilities_;
};

}  // namespace lexitour::lagrangian
