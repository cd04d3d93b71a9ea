// Settles a small block by spelling out its plans, a route at a time and a letter at a time.
//
// This is the paper's search with the layered bound in place of the running sum: a word is dropped
// when its value, plus the best walks that finish it, is past the allowance.
#pragma once

#include "exact/alphabet.hpp"
#include "exact/relaxation.hpp"
#include "model/incumbent.hpp"

namespace lexitour::exact {

// Whether what enumerate() works out in advance is in proportion to the budget.
bool is_worth_guiding(const Graph& graph, const Alphabet& alphabet, Work budget);

// Offers the block's best plan, if it is below the trial value. Returns false if the budget ran out
// first. The relaxation's last evaluation must be of this alphabet.
bool enumerate(const Graph& graph, const Grid& grid, const Relaxation& relaxation,
               const Alphabet& alphabet, Cost trial, Incumbent& incumbent, Work budget, Work& work);

}  // namespace lexitour::exact
