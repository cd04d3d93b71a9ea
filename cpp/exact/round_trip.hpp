// A bound for `longest`: someone must get to the farthest city and back.
//
// Why it is valid: with no negative cost, a route through a city costs at least the shortest paths
// there and back. The direct legs would do only under the triangle inequality.
#pragma once

#include "exact/assignment_bound.hpp"

namespace lexitour::exact {

// Needs costs that are not negative. Cities that cannot be reached are left out.
Cost farthest_round_trip(const Instance& instance, const AssignmentBound& assignment, Work& work);

}  // namespace lexitour::exact
