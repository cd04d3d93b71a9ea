// Solves a small node outright by depth-first enumeration of its plans, route by route and arc by
// arc.
//
// Why it is valid: a partial plan is pruned only if it breaks a rule, if it can no longer visit
// every city, or if its Lagrangian value plus a lower bound on its completion exceeds the value
// limit. Of the plans that differ only by a swap of identical vehicles, one is kept.
#pragma once

#include "lagrangian/active_arcs.hpp"
#include "lagrangian/relaxation.hpp"
#include "model/incumbent.hpp"

namespace lexitour::lagrangian {

// Whether the tables that enumerate() prepares are small enough for this budget.
bool is_worth_enumerating(const Graph& graph, const ActiveArcs& active_arcs, Work budget);

// Offers the node's best plan to the incumbent, if it is below the cutoff. Returns false if the
// budget ran out first. The relaxation must last have been evaluated on these active arcs.
bool enumerate(const Graph& graph, const ScaledCosts& scaled_costs, const Relaxation& relaxation,
               const ActiveArcs& active_arcs, Cost cutoff, Incumbent& incumbent, Work budget,
               Work& work);

}  // namespace lexitour::lagrangian
