// Upsets one part of a tour by double bridges, whose edges lie along random walks from one node
// (Applegate, Cook and Rohe, 2003, "Chained Lin-Kernighan for large traveling salesman problems").
// The moves would undo a single bridge four times in five, so a kick has many.
#pragma once

#include "heuristic/lin_kernighan/candidates.hpp"
#include "heuristic/lin_kernighan/tour.hpp"
#include "model/random.hpp"

namespace lexitour::heuristic::lin_kernighan {

// Returns what it adds to the cost.
Cost kick(const RouteGraph& graph, const Candidates& candidates, Tour& tour, Random& random,
          Work& work);

}  // namespace lexitour::heuristic::lin_kernighan
