// Splits a block on the question that the recent walks leave most open.
#pragma once

#include <vector>

#include "exact/block.hpp"
#include "exact/usage.hpp"

namespace lexitour::exact {

// Returns blocks that each have fewer letters, the most promising last, or none if no question is
// open. Each plan of the block is in one of them, or a plan of the same cost is.
std::vector<Block> split(const Graph& graph, const Usage& usage, const Block& block);

}  // namespace lexitour::exact
