// A quick plan that keeps the stop counts: each salesman in turn goes to the nearest city that his
// cluster has left.
#pragma once

#include "heuristic/cost_evaluator.hpp"
#include "model/neighbours.hpp"

namespace lexitour::heuristic {

Routes initial_routes(const Instance& instance, const ArcCosts& arc_costs,
                      const CostEvaluator& evaluator, const Neighbours& neighbours);

}  // namespace lexitour::heuristic
