// Chooses the figures that labels carry as plain numbers, which are far quicker than segments.
//
// A level is how much of a resource's consumption a head or a tail has used. The main one sorts the
// labels into buckets and tells where heads meet tails. It is the one that binds a route most, and
// may be the number of legs.
#pragma once

#include <array>
#include <vector>

#include "pricing/buckets/network.hpp"

namespace lexitour::pricing::buckets {

inline constexpr int kLevels = 2;
using Levels = std::array<Cost, kLevels>;

struct LevelChoice {
  // The main one first. Each starts at 0, and no leg lowers it. A spare one is 0 throughout.
  std::array<Consumption, kLevels> consumptions;
  Resources others;  // those that the levels do not settle
  // No elementary route has more stops.
  int most_stops = 0;
  // If not, the main level keeps every path short, and any number of stops suits every subtype.
  bool counts_stops = true;
  int most_legs = 0;  // of any path
  // Heads serve as tails, as routes can be reversed and the levels settle every resource.
  bool is_symmetric = false;
};

LevelChoice choose_levels(const Network& network);

}  // namespace lexitour::pricing::buckets
