// A radial bound, from the round trips between the depot and each city. It is akin to the bound of
// Haimovich and Rinnooy Kan (1985), "Bounds and heuristics for capacitated routing problems".
//
// Some route visits the farthest city, and that round trip bounds `longest`. For `total`, take the
// cities from the farthest to the nearest. Whenever the cities so far need one more vehicle, one
// more route is at least as long as the current city's round trip.
//
// Why it is valid: if no cost is negative, a route through a city costs at least the shortest paths
// there and back. The direct legs can replace those paths only under the triangle inequality.
#pragma once

#include "bounds/cheapest_legs.hpp"
#include "model/task.hpp"

namespace lexitour::bounds {

bool round_trips_suit(const Instance& instance);

// Raises `bound` when the task ends. It ignores cities that may be skipped or cannot be reached.
Task seek_round_trips(const CheapestLegs* legs, Cost* bound);

}  // namespace lexitour::bounds
