// Partition crossover (Whitley, Hains and Howe, 2009, "Tunneling between optima"), for several
// routes: gives one plan those components of another that make it better and break no rule.
//
// Two cycles of the annealing each do better in some regions, and this keeps the better of each.
#pragma once

#include "heuristic/cost_evaluator.hpp"

namespace lexitour::heuristic {

Routes partition_crossover(const Instance& instance, const ArcCosts& arc_costs,
                           const CostEvaluator& evaluator, Routes host, const Routes& donor,
                           Work& work);

}  // namespace lexitour::heuristic
