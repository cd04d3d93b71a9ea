// Finds the ways to share the cities among a few vehicles with exact numbers of stops, by joining
// lists of their best routes. It meets in the middle: the slacks of a plan's routes add up to at
// most the gap, so only one route can use more than half of it. A depth-first enumeration spends
// nearly all its time on first routes that use the whole gap, and those are never listed here.
//
// The lists grow level by level, the shortest first. When a route is listed, it is combined with
// disjoint routes that were listed before, for all other vehicles but one. That last vehicle must
// make the remaining stops, which is quick to check.
//
// Why it is valid: order the routes of a plan by when they would be listed. The plan is found when
// the last but one is listed, as the last then has at least the slack of its list's horizon. Lists
// stop growing only once no two unlisted routes fit into the gap together. The incumbent checks
// every rule of the plans that are found.
#pragma once

#include "lagrangian/active_arcs.hpp"
#include "lagrangian/relaxation.hpp"
#include "model/incumbent.hpp"

namespace lexitour::lagrangian {

// It needs a total, up to 64 cities, and a few vehicles with exact counts.
bool can_join_routes(const Graph& graph);

// Offers the node's best plan to the incumbent, if it is below the cutoff. Returns false if the
// budget ran out first. The relaxation must last have been evaluated on these active arcs.
bool join_routes(const Graph& graph, const Relaxation& relaxation, const ActiveArcs& active_arcs,
                 Cost cutoff, Incumbent& incumbent, Work budget, Work& work);

}  // namespace lexitour::lagrangian
