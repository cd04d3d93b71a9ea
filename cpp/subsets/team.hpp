// The instance as the programme sees it: a route graph for each vehicle type, the limits of the
// scarce facilities, and the cost of skipping each set.
#pragma once

#include <vector>

#include "model/instance.hpp"
#include "subsets/route_graph.hpp"

namespace lexitour::subsets {

std::vector<int> scarce_facilities(const Instance& instance);

struct Team {
  explicit Team(const Instance& original);

  [[nodiscard]] int salesmen() const { return instance->salesmen(); }
  [[nodiscard]] const RouteGraph& graph_of(int salesman) const {
    return graphs[types.of(salesman)];
  }
  [[nodiscard]] Set all_stops() const { return skip_costs.size() - 1; }
  // The part of the objective that is a sum: all of a total, and under `longest` the charges.
  [[nodiscard]] Weights additive_part() const { return {.counts_travel = !instance->longest()}; }

  const Instance* instance;
  Partition types;
  std::vector<RouteGraph> graphs;  // by type, and not yet built
  int scarce = 0;                  // facilities
  Uses limits;
  Table skip_costs;
};

}  // namespace lexitour::subsets
