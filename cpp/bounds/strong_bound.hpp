// Chooses the bound that follows the quick ones. It needs no search, but far more work than they.
#pragma once

#include "bounds/cheapest_legs.hpp"
#include "model/neighbours.hpp"
#include "model/task.hpp"

namespace lexitour::bounds {

// The task raises `bound`. It is done from the start if no such bound is worth its work.
Task raise_strong_bound(const CheapestLegs& legs, Neighbours& neighbours, Cost& bound);

// Whether that bound is likely to be far above the tree bound.
bool outdoes_tree_bound(const Instance& instance);

}  // namespace lexitour::bounds
