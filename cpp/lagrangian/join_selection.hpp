// Chooses between the join of route lists and the depth-first enumeration. Either is exact wherever
// it applies, so a wrong guess costs only time.
#pragma once

#include "lagrangian/graph.hpp"
#include "lagrangian/scaled_costs.hpp"

namespace lexitour::lagrangian {

// Whether the join applies to the problem, and is likely to be the faster.
bool favours_route_join(const Graph& graph, const ScaledCosts& scaled_costs);

}  // namespace lexitour::lagrangian
