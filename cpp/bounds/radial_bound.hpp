// A radial bound, from the round trips between the depot and each city. It is akin to the bound of
// Haimovich and Rinnooy Kan (1985), "Bounds and heuristics for capacitated routing problems".
//
// Some route visits the farthest city, and that round trip bounds `longest`. For `total`, take the
// cities from the farthest to the nearest. Whenever the cities so far need one more vehicle, one
// more route is at least as long as the current city's round trip.
//
// Why it is valid: if no cost is negative, a route through a city costs at least the shortest paths
// there and back. The direct legs can replace those paths only under the triangle inequality.
// A rounded metric is at most 1 above a true one, and at most a half below. So there a route costs
// at least its direct trip, less 1 each way and a half for each leg.
#pragma once

#include "bounds/cheapest_legs.hpp"
#include "model/task.hpp"

namespace lexitour::bounds {

bool radial_bound_suits(const Instance& instance);

// Raises `bound` when the task ends. It ignores cities that may be skipped or cannot be reached.
// Unless it may seek paths, a rounded metric gets direct trips at any size.
Task raise_radial_bound(const CheapestLegs* legs, bool may_seek_paths, Cost* bound);

}  // namespace lexitour::bounds
