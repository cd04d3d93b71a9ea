// The Lagrangian edge weights of the tree bound. An edge costs the least that its leg can cost in
// either direction. That cost is scaled up, so that integer multipliers are fine enough, and is
// then adjusted by the multipliers of both ends.
#pragma once

#include <algorithm>
#include <bit>
#include <cstdlib>
#include <vector>

#include "bounds/cheapest_legs.hpp"

namespace lexitour::bounds {

struct Edge {
  int one = 0;
  int other = 0;
  Cost value = 0;  // the scaled cost, without multipliers
  Cost weight = kUnbounded;
};

class EdgeWeights {
 public:
  struct Multipliers {
    std::vector<Cost> degree;      // by city: added to each edge at that city
    std::vector<Cost> potentials;  // the difference between its ends is taken off an edge
  };

  explicit EdgeWeights(const CheapestLegs& legs)
      : multipliers{std::vector<Cost>(legs.instance().cities),
                    std::vector<Cost>(legs.instance().cities)},
        legs_(&legs),
        value_bits_(std::min(40, 58 - bits_of(legs.instance().most_legs()))),
        shift_(value_bits_ - 1 -
               bits_of(std::max(legs.instance().dearest, -legs.instance().cheapest))) {}

  [[nodiscard]] const Instance& instance() const { return legs_->instance(); }
  // Values and multipliers stay within this limit, so that sums over a plan cannot overflow.
  [[nodiscard]] Cost largest() const { return Cost{1} << value_bits_; }

  // Rounds down. A forbidden leg counts as merely expensive, which can only lower the bound.
  [[nodiscard]] Cost scaled(Cost cost) const {
    if (cost == kForbidden) return largest();
    return shift_ >= 0 ? cost * (Cost{1} << shift_) : cost >> -shift_;
  }
  // The least cost of a plan that has this value.
  [[nodiscard]] Cost unscaled(Cost value) const {
    if (shift_ >= 0) return -(-value >> shift_);
    const Cost most = kUnbounded >> -shift_;
    return std::clamp(value, -most, most) * (Cost{1} << -shift_);
  }

  [[nodiscard]] Cost adjustment(int one, int other) const {
    return multipliers.degree[one] + multipliers.degree[other] -
           std::abs(multipliers.potentials[one] - multipliers.potentials[other]);
  }
  [[nodiscard]] Edge edge(int one, int other) const {
    const Cost value = scaled(legs_->either_way(one, other));
    return {one, other, value, value + adjustment(one, other)};
  }
  [[nodiscard]] Cost gap(int city, int region) const { return scaled(legs_->gap(city, region)); }
  // Skipping a city is a loop, which takes the place of the city's two edges.
  [[nodiscard]] Edge skip(int city) const { return {city, city, scaled(legs_->skip(city))}; }

  Multipliers multipliers;  // those of the depot are 0

 private:
  static int bits_of(Cost number) {
    return static_cast<int>(std::bit_width(static_cast<std::uint64_t>(number)));
  }

  const CheapestLegs* legs_;
  int value_bits_;
  int shift_;
};

}  // namespace lexitour::bounds
