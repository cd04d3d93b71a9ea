// A power of two that makes costs as large as sums over a plan allow, so that whole multipliers are
// fine enough.
#pragma once

#include <algorithm>
#include <bit>
#include <cmath>
#include <cstdint>

#include "model/instance.hpp"

namespace lexitour::bounds {

class CostScale {
 public:
  // A sum over a plan may add up 2^spare_bits * 16 of the largest values for each leg.
  explicit CostScale(const Instance& instance, int spare_bits = 0)
      : value_bits_(std::min(40, 58 - spare_bits - bits_of(instance.most_legs()))),
        shift_(value_bits_ - 1 - bits_of(std::max(instance.dearest, -instance.cheapest))) {}

  // No scaled cost is larger in magnitude.
  [[nodiscard]] Cost largest() const { return Cost{1} << value_bits_; }
  // The cost that a value of 1 stands for.
  [[nodiscard]] double unit() const { return std::ldexp(1.0, -shift_); }

  // Rounds down. A forbidden leg counts as merely expensive, which can only lower a bound.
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

 private:
  static int bits_of(Cost number) {
    return static_cast<int>(std::bit_width(static_cast<std::uint64_t>(number)));
  }

  int value_bits_;
  int shift_;
};

}  // namespace lexitour::bounds
