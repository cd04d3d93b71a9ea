// Sets of cities as bits, and tables with a figure for each set of stops.
#pragma once

#include <bit>
#include <cstdint>
#include <iterator>
#include <vector>

#include "model/cost.hpp"

namespace lexitour::subsets {

inline constexpr int kMostStops = 16;

// Bit c - 1 stands for the stop at city c, so that a set is an index.
using Set = std::uint32_t;
using Table = std::vector<Cost>;

inline Set only(int city) { return Set{1} << (city - 1); }
inline int size_of(Set set) { return std::popcount(set); }

// The figure of what cannot be done. Three of them can be added, and no real sum undoes one.
inline constexpr Cost kNever = 4 * kLargestSum;
inline bool is_never(Cost figure) { return figure >= kNever - kLargestSum; }

// Some cities, among which the depot may be. A loop gets them in rising order.
class Cities {
 public:
  Cities() = default;
  static Cities of(Set stops) { return Cities(stops << 1); }

  void add(int city) { bits_ |= 1U << city; }
  [[nodiscard]] bool has(int city) const { return (bits_ >> city & 1) != 0; }
  [[nodiscard]] bool empty() const { return bits_ == 0; }
  Cities operator|(Cities other) const { return Cities(bits_ | other.bits_); }
  Cities operator&(Cities other) const { return Cities(bits_ & other.bits_); }

  [[nodiscard]] Cities begin() const { return *this; }
  static std::default_sentinel_t end() { return {}; }
  bool operator==(std::default_sentinel_t /*end*/) const { return empty(); }
  int operator*() const { return std::countr_zero(bits_); }
  void operator++() { bits_ &= bits_ - 1; }

 private:
  explicit Cities(std::uint32_t bits) : bits_(bits) {}

  std::uint32_t bits_ = 0;
};

// A task pauses after about so much work.
inline constexpr Work kWorkInStep = 100'000;

}  // namespace lexitour::subsets
