// Sequential insertion (Solomon, 1987, "Algorithms for the vehicle routing and scheduling problems
// with time window constraints"), for resources that depend on order. Each salesman in turn takes
// the stops of his rough route, and then their neighbours, wherever they fit at the least cost.
#pragma once

#include <vector>

#include "heuristic/cost_evaluator.hpp"
#include "heuristic/solution.hpp"
#include "model/neighbours.hpp"

namespace lexitour::heuristic {

// Makes the solution anew, of feasible routes. Returns the cities that fit none of them.
std::vector<int> insert_sequentially(const Instance& instance, const ArcCosts& arc_costs,
                                     const CostEvaluator& evaluator, const Neighbours& neighbours,
                                     const Routes& rough, Solution& solution, Work& work);

}  // namespace lexitour::heuristic
