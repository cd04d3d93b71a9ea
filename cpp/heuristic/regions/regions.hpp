// Splits a plan into regions: groups of whole routes that lie near each other.
#pragma once

#include <vector>

#include "heuristic/route_totals.hpp"
#include "model/instance.hpp"
#include "model/random.hpp"

namespace lexitour::heuristic {

using Region = std::vector<int>;  // its salesmen

// The regions have about equally many stops, and share those who stay home. Each call draws other
// borders. They follow from costs alone, so a table needs no points.
std::vector<Region> split_into_regions(const Instance& instance, const Routes& routes, int count,
                                       Random& random);

}  // namespace lexitour::heuristic
