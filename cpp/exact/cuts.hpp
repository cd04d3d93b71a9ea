// Finds sets of stops that the recent walks enter too seldom, as when they circle in a cluster.
//
// Why a cut is valid: each of the routes that the set needs (rooms.hpp) comes in from outside.
#pragma once

#include "exact/block.hpp"
#include "exact/usage.hpp"

namespace lexitour::exact {

// Adds the most broken cuts to the block, at no price yet, and returns how many.
int add_cuts(const Graph& graph, const Usage& usage, Block& block, Work& work);

}  // namespace lexitour::exact
