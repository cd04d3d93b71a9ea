// The layered graph of one group of salesmen, priced by the LP's duals. Leg p of a route goes from
// a city in layer p to one in layer p + 1, and the depot stands only at the two ends.
#pragma once

#include <bit>
#include <bitset>
#include <cstdint>
#include <span>
#include <vector>

#include "model/cost.hpp"

namespace lexitour::lp {

inline constexpr int kMostCities = 192;
inline constexpr int kMostTrios = 128;

using CitySet = std::bitset<kMostCities>;

class TrioSet {
 public:
  void add(int trio) { (trio < 64 ? low_ : high_) |= std::uint64_t{1} << (trio % 64); }
  [[nodiscard]] TrioSet common(TrioSet other) const {
    return {low_ & other.low_, high_ & other.high_};
  }
  [[nodiscard]] TrioSet without(TrioSet other) const {
    return {low_ & ~other.low_, high_ & ~other.high_};
  }
  [[nodiscard]] TrioSet toggled(TrioSet other) const {
    return {low_ ^ other.low_, high_ ^ other.high_};
  }
  // Stops once the sum is above `enough`.
  [[nodiscard]] Cost sum(const Cost* fines, Cost enough = kUnbounded) const {
    Cost sum = 0;
    for (auto bits = low_; bits != 0 && sum <= enough; bits &= bits - 1)
      sum += fines[std::countr_zero(bits)];
    for (auto bits = high_; bits != 0 && sum <= enough; bits &= bits - 1)
      sum += fines[64 + std::countr_zero(bits)];
    return sum;
  }

  TrioSet() = default;

 private:
  TrioSet(std::uint64_t low, std::uint64_t high) : low_(low), high_(high) {}

  std::uint64_t low_ = 0;
  std::uint64_t high_ = 0;
};

// Subset-row cuts: a route pays a trio's fine for every second visit to it. A first visit is
// forgotten at any city outside the trio's memory.
struct Trios {
  std::vector<TrioSet> members;   // by city
  std::vector<TrioSet> memories;  // by city
  std::vector<Cost> fines;

  // `open` has the trios that were visited once. Returns the fines that fall due.
  Cost visit(int city, TrioSet& open) const {
    open = open.common(memories[city]);
    const Cost due = open.common(members[city]).sum(fines.data());
    open = open.toggled(members[city]);
    return due;
  }
};

struct Letter {
  int from;
  int to;
  int facility;
  int place;  // among all letters
  Cost price;
  Cost cost;
};

struct Network {
  int cities = 0;
  int most_stops = 0;
  std::vector<std::vector<Letter>> letters;  // by leg
  std::vector<Cost> rebates;                 // by stops; kForbidden if no route has so many
  std::vector<Cost> demands;
  Cost max_cost = kUnbounded;
  Cost capacity = kUnbounded;
  Trios trios;

  [[nodiscard]] bool has_limits() const { return max_cost < kUnbounded || capacity < kUnbounded; }
};

struct Route {
  Cost price = 0;  // less its rebate
  std::vector<int> stops;
  std::vector<int> facilities;
};

}  // namespace lexitour::lp
