// Finds the plans of a few vehicles by joining lists of their best routes, for each choice of their
// numbers of stops in turn. It meets in the middle: the slacks of a plan's routes add up to at most
// the gap, so only one route can use more than half of it. A depth-first enumeration spends nearly
// all its time on first routes that use the whole gap, and those need not be listed here.
//
// The lists are joined level by level, the shortest first. Each route of a level is combined with
// disjoint routes that were joined before, for all other vehicles but one. That last vehicle must
// make the remaining stops, which is quick to check.
//
// Why it is valid: order the routes of a plan by when they would be joined. The plan is found at
// the last but one, as the last then has at least the slack of its vehicle's horizon. The join ends
// only once no two routes that are still to be joined fit into the gap together. The incumbent
// checks every rule of the plans that are found.
#pragma once

#include "lagrangian/active_arcs.hpp"
#include "lagrangian/relaxation.hpp"
#include "model/incumbent.hpp"

namespace lexitour::lagrangian {

// It needs a total, up to 64 cities, and a few vehicles that all must go out.
bool can_join_routes(const Graph& graph);

// Offers the node's best plan to the incumbent, if it is below the cutoff. Returns false if the
// budget ran out first. The relaxation must last have been evaluated on these active arcs.
bool join_routes(const Graph& graph, const Relaxation& relaxation, const ActiveArcs& active_arcs,
                 Cost cutoff, Incumbent& incumbent, Work budget, Work& work);

}  // namespace lexitour::lagrangian
