// A quick plan that keeps the stop counts: each salesman in turn goes to the nearest city that his
// squad has left.
#pragma once

#include "heuristic/tours.hpp"
#include "model/neighbours.hpp"

namespace lexitour::heuristic {

Routes first_routes(const Instance& instance, const Fares& fares, const Neighbours& neighbours);

}  // namespace lexitour::heuristic
