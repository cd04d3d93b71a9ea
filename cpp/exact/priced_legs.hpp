// The legs as the tree bound sees them: at their cheapest in any table and either direction, on a
// scale with room for fine prices, and with the prices of their ends.
#pragma once

#include <algorithm>
#include <bit>
#include <cstdlib>
#include <vector>

#include "exact/cheapest_legs.hpp"

namespace lexitour::exact {

struct Edge {
  int one = 0;
  int other = 0;
  Cost value = 0;  // scaled
  Cost priced = kUnbounded;
};

class PricedLegs {
 public:
  struct Prices {
    std::vector<Cost> of_legs;  // on each leg at a city
    std::vector<Cost> heights;  // a leg gets back the difference between its ends
  };

  explicit PricedLegs(const CheapestLegs& legs)
      : prices{std::vector<Cost>(legs.instance().cities),
               std::vector<Cost>(legs.instance().cities)},
        legs_(&legs),
        value_bits_(std::min(40, 58 - bits_of(legs.instance().most_legs()))),
        shift_(value_bits_ - 1 -
               bits_of(std::max(legs.instance().dearest, -legs.instance().cheapest))) {}

  [[nodiscard]] const Instance& instance() const { return legs_->instance(); }
  // Values and prices stay within this, so the sums over a plan cannot overflow.
  [[nodiscard]] Cost largest() const { return Cost{1} << value_bits_; }

  // Rounds down. A forbidden leg counts as merely dear, which can only lower the bound.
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

  [[nodiscard]] Cost toll(int one, int other) const {
    return prices.of_legs[one] + prices.of_legs[other] -
           std::abs(prices.heights[one] - prices.heights[other]);
  }
  [[nodiscard]] Edge edge(int one, int other) const {
    const Cost value = scaled(legs_->either_way(one, other));
    return {one, other, value, value + toll(one, other)};
  }
  [[nodiscard]] Cost gap(int city, int region) const { return scaled(legs_->gap(city, region)); }
  // Leaving a city out, as a loop that takes the place of its two legs.
  [[nodiscard]] Edge skip(int city) const { return {city, city, scaled(legs_->skip(city))}; }

  Prices prices;  // 0 at the depot

 private:
  static int bits_of(Cost number) {
    return static_cast<int>(std::bit_width(static_cast<std::uint64_t>(number)));
  }

  const CheapestLegs* legs_;
  int value_bits_;
  int shift_;
};

}  // namespace lexitour::exact
