// The graph in which the routes of one vehicle type are priced. It has a layer for each position in
// a route. An arc is a leg in a layer: leg p of a route goes from a city in layer p to one in layer
// p + 1. The depot stands only at the two ends of a route.
#pragma once

#include <bit>
#include <bitset>
#include <cstdint>
#include <span>
#include <vector>

#include "model/cost.hpp"
#include "resources/resources.hpp"

namespace lexitour::pricing {

inline constexpr int kMostCities = 192;
inline constexpr int kMostSubsetRows = 128;

using CitySet = std::bitset<kMostCities>;

// A set of subset-row cuts, by number.
class CutSet {
 public:
  void add(int cut) { (cut < 64 ? low_ : high_) |= std::uint64_t{1} << (cut % 64); }
  [[nodiscard]] CutSet common(CutSet other) const {
    return {low_ & other.low_, high_ & other.high_};
  }
  [[nodiscard]] CutSet without(CutSet other) const {
    return {low_ & ~other.low_, high_ & ~other.high_};
  }
  [[nodiscard]] CutSet toggled(CutSet other) const {
    return {low_ ^ other.low_, high_ ^ other.high_};
  }
  // Stops once the sum is above `enough`.
  [[nodiscard]] Cost sum(const Cost* duals, Cost enough = kUnbounded) const {
    Cost sum = 0;
    for (auto bits = low_; bits != 0 && sum <= enough; bits &= bits - 1)
      sum += duals[std::countr_zero(bits)];
    for (auto bits = high_; bits != 0 && sum <= enough; bits &= bits - 1)
      sum += duals[64 + std::countr_zero(bits)];
    return sum;
  }

  CutSet() = default;

 private:
  CutSet(std::uint64_t low, std::uint64_t high) : low_(low), high_(high) {}

  std::uint64_t low_ = 0;
  std::uint64_t high_ = 0;
};

// Subset-row cuts on three cities (Jepsen, Petersen, Spoorendonk and Pisinger 2008, "Subset-row
// inequalities applied to the vehicle-routing problem with time windows"). A route pays a cut's
// dual for every second visit to its members. The cuts have limited memory (Pecin, Pessoa, Poggi
// and Uchoa 2017, "Improved branch-cut-and-price for capacitated vehicle routing"): a first visit
// is forgotten at any city outside the cut's memory.
struct SubsetRows {
  std::vector<CutSet> members;   // by city
  std::vector<CutSet> memories;  // by city
  std::vector<Cost> duals;       // by cut, and never negative

  // `half_counted` has the cuts that await their second visit. Returns the duals that fall due.
  Cost visit(int city, CutSet& half_counted) const {
    half_counted = half_counted.common(memories[city]);
    const Cost due = half_counted.common(members[city]).sum(duals.data());
    half_counted = half_counted.toggled(members[city]);
    return due;
  }
};

struct Arc {
  int from;
  int to;
  int facility;
  int number;  // its index in legs x facilities x cities x cities
  Cost reduced_cost;
  Cost cost;
};

struct Network {
  int cities = 0;
  int most_stops = 0;
  std::vector<std::vector<Arc>> arcs;  // by leg
  // By a route's number of stops. It is kForbidden where no route may have so many.
  std::vector<Cost> convexity_duals;
  Resources resources;
  int salesman = 0;  // any one of the type
  SubsetRows subset_rows;

  [[nodiscard]] Leg leg_of(const Arc& arc) const { return {salesman, arc.from, arc.to, arc.cost}; }
};

struct Route {
  Cost reduced_cost = 0;  // with its convexity dual taken off
  std::vector<int> stops;
  std::vector<int> facilities;
};

}  // namespace lexitour::pricing
