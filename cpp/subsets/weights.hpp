// How often a route uses the scarce facilities, and the weighted sums that bound a plan.
#pragma once

#include <array>
#include <cstdint>

#include "model/cost.hpp"

namespace lexitour::subsets {

// A facility is scarce if a plan could pass its limit.
inline constexpr int kMostScarceFacilities = 8;

// A byte for each scarce facility, so that one addition or comparison serves them all. No count
// reaches 128.
class Uses {
 public:
  Uses() = default;
  Uses(int scarce_facility, int count)
      : bytes_(static_cast<std::uint64_t>(count) << 8 * scarce_facility) {}

  [[nodiscard]] int of(int scarce_facility) const {
    return static_cast<int>(bytes_ >> 8 * scarce_facility & 0xff);
  }
  [[nodiscard]] bool is_within(Uses other) const {
    constexpr std::uint64_t kHighBits = 0x8080'8080'8080'8080;
    return (((other.bytes_ | kHighBits) - bytes_) & kHighBits) == kHighBits;
  }
  [[nodiscard]] std::uint64_t bytes() const { return bytes_; }
  Uses operator+(Uses other) const {
    other.bytes_ += bytes_;
    return other;
  }

 private:
  std::uint64_t bytes_ = 0;
};

// A weighted sum of travel, charges and uses. It rounds down, so the sums of a plan's parts add up
// to no more than the sum of the whole.
struct Weights {
  bool counts_travel = true;
  Cost charge_factor = 1;
  int shift = 0;  // drops so many bits of a cost, to leave room for the other weights
  std::array<Cost, kMostScarceFacilities> multipliers{};

  [[nodiscard]] Cost of_charges(Cost charges) const { return charge_factor * (charges >> shift); }
  [[nodiscard]] Cost of_route(Cost travel, Uses uses) const {
    Cost sum = counts_travel ? travel >> shift : 0;
    int facility = 0;
    for (std::uint64_t left = uses.bytes(); left != 0; left >>= 8) {
      sum += multipliers[facility++] * static_cast<Cost>(left & 0xff);
    }
    return sum;
  }
  // No plan within the limits has a higher sum, if its objective is at most this figure. Under
  // `longest` that needs a `charge_factor` of the number of routes, whose mean is at most the
  // longest. Where travel does not count, the figure is the most that a plan is charged.
  [[nodiscard]] Cost most_for(Cost figure, Uses limits) const {
    return -of_charges(-figure) + of_route(0, limits);
  }
};

}  // namespace lexitour::subsets
