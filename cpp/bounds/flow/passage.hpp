// How a stop changes the level of its route, which stands for its load or for the time of day.
//
// Why levels are valid: everything is rounded down, so the level that a route reaches by these
// rules is never above its true one. A limit that the true level keeps is therefore kept.
#pragma once

#include <algorithm>
#include <bit>
#include <cstdint>

#include "model/cost.hpp"

namespace lexitour::bounds::flow {

// Positions are multiples of this fraction of a level.
inline constexpr int kLevelBits = 16;
inline constexpr Cost kWholeLevel = Cost{1} << kLevelBits;

// The position of an amount from 0 to `whole`, which stands for the top level.
inline Cost position_of(Cost amount, Cost whole, int top_level) {
  constexpr int kSafeBits = 36;
  const int bits = static_cast<int>(std::bit_width(static_cast<std::uint64_t>(whole)));
  const int drop = std::max(0, bits - kSafeBits);
  return (amount >> drop) * top_level * kWholeLevel / divided_up(whole, Cost{1} << drop);
}

// All figures are positions.
struct Passage {
  Cost size = 0;
  Cost least_out = 0;  // one who comes early waits
  Cost most_in = 0;    // below 0 if no route can stop here
  Cost top = 0;

  [[nodiscard]] Cost out(Cost in) const { return std::min(top, std::max(in + size, least_out)); }

  // Visits the positions of entering between which any function that is linear between whole
  // levels, of that position and of the one on leaving, is linear.
  template <class Visit>
  void for_each_corner(Visit visit) const {
    for (Cost in = 0; in < most_in; in += kWholeLevel) visit(in);
    visit(most_in);
    const Cost first = std::max(Cost{0}, least_out - size);
    if (0 < first && first < most_in) visit(first);
    const Cost last = std::min(most_in, top - size + 1);
    for (Cost in = first + kWholeLevel - (first + size) % kWholeLevel; in < last;
         in += kWholeLevel) {
      visit(in);
    }
  }
};

}  // namespace lexitour::bounds::flow
