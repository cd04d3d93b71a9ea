// An exact integer of about 124 bits, in standard C++. A fractional cost that is scaled to a whole
// number fills 64 bits by itself, so sums of them need more.

#pragma once

#include <compare>
#include <cstdint>

namespace lexitour::paper {

// Stands for high * 2^kLowBits + low, with 0 <= low < 2^kLowBits.
struct Wide {
  static constexpr int kLowBits = 62;

  std::int64_t high = 0;
  std::int64_t low = 0;

  friend auto operator<=>(const Wide&, const Wide&) = default;
  friend Wide operator+(Wide a, Wide b) { return carried(a.high + b.high, a.low + b.low); }
  friend Wide operator-(Wide a, Wide b) { return carried(a.high - b.high, a.low - b.low); }

 private:
  static Wide carried(std::int64_t high, std::int64_t low) {
    return {high + (low >> kLowBits), low & ((std::int64_t{1} << kLowBits) - 1)};
  }
};

}  // namespace lexitour::paper
