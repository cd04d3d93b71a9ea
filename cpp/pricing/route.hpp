// What the pricing in layers and in buckets have in common.
#pragma once

#include <algorithm>
#include <cstdint>
#include <vector>

#include "model/cost.hpp"
#include "model/random.hpp"

namespace lexitour::pricing {

struct Route {
  Cost reduced_cost = 0;  // before its convexity dual is taken off
  std::vector<int> stops;
  std::vector<int> facilities;
};

// A fixed random number for each leg, the same both ways. Enumeration breaks ties by their sum.
inline Cost tie_break_of(int from, int to) {
  const auto [low, high] = std::minmax(from, to);
  return static_cast<Cost>(scramble((std::uint64_t{1} << 20U) * low + high) >> 24U);
}

}  // namespace lexitour::pricing
