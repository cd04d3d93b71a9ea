// Someone must get to the farthest city and back, which bounds `longest`. That route has room for
// only so many, so another must get to the farthest after those, and so on. That bounds the total.
//
// Why it is valid: with no negative cost, a route through a city costs at least the shortest paths
// there and back. The direct legs do only under the triangle inequality.
#pragma once

#include "exact/cheapest_legs.hpp"
#include "model/task.hpp"

namespace lexitour::exact {

bool round_trips_suit(const Instance& instance);

// Raises the bound when it ends. Cities that cannot be reached, or need not be, are left out.
Task seek_round_trips(const CheapestLegs* legs, Cost* bound);

}  // namespace lexitour::exact
