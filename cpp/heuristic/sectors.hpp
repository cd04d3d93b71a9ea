// A quick plan for points that keeps the stop counts. Each salesman gets a sector around the base,
// or part of one where sectors would be too thin, and always goes to the nearest of his stops.
#pragma once

#include <span>

#include "heuristic/tours.hpp"
#include "model/space.hpp"

namespace lexitour::heuristic {

Routes routes_by_sector(const Space& space, int base, std::span<const int> cities,
                        std::span<const int> counts);

}  // namespace lexitour::heuristic
