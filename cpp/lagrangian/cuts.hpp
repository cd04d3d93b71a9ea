// Separates subtour elimination constraints, and their stronger form for sets that need several
// vehicles. See Laporte and Nobert (1983), "A branch and bound algorithm for the capacitated
// vehicle routing problem". The cuts are relaxed with multipliers like the other constraints, which
// is known as relax-and-cut.
//
// Why a cut is valid: a set of stops needs some least number of routes (see
// bounds/fewest_vehicles.hpp), and each of them enters the set from outside.
#pragma once

#include "lagrangian/node.hpp"
#include "lagrangian/primal_estimate.hpp"
#include "model/incumbent.hpp"

namespace lexitour::lagrangian {

// Adds the cuts that the primal estimate violates most to the node, with zero multipliers. Returns
// how many it added.
int separate_cuts(const Graph& graph, const PrimalEstimate& primal, Node& node, Work& work);

// For the self-checks: whether the best plan so far, if there is one, keeps all the node's cuts.
bool keeps_cuts(const Graph& graph, const Incumbent& incumbent, const Node& node);

}  // namespace lexitour::lagrangian
