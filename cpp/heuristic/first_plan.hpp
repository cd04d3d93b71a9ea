// A quick plan that keeps the stop counts: each salesman in turn goes to the nearest city left.
#pragma once

#include "heuristic/tours.hpp"

namespace lexitour::heuristic {

Routes first_routes(const Instance& instance, const Fares& fares);

}  // namespace lexitour::heuristic
