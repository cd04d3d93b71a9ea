// The Lagrangian edge weights of the tree bound. An edge costs the least that its leg can cost in
// either direction. That cost is scaled up, so that integer multipliers are fine enough, and is
// then adjusted by the multipliers of both ends.
#pragma once

#include <cstdlib>
#include <vector>

#include "bounds/cheapest_legs.hpp"
#include "bounds/cost_scale.hpp"

namespace lexitour::bounds {

struct Edge {
  int one = 0;
  int other = 0;
  Cost value = 0;  // the scaled cost, without multipliers
  Cost weight = kUnbounded;
};

class EdgeWeights : public CostScale {
 public:
  struct Multipliers {
    std::vector<Cost> degree;      // by city: added to each edge at that city
    std::vector<Cost> potentials;  // the difference between its ends is taken off an edge
  };

  explicit EdgeWeights(const CheapestLegs& legs)
      : CostScale(legs.instance()),
        multipliers{std::vector<Cost>(legs.instance().cities),
                    std::vector<Cost>(legs.instance().cities)},
        legs_(&legs) {}

  [[nodiscard]] const Instance& instance() const { return legs_->instance(); }

  [[nodiscard]] Cost adjustment(int one, int other) const {
    return multipliers.degree[one] + multipliers.degree[other] -
           std::abs(multipliers.potentials[one] - multipliers.potentials[other]);
  }
  [[nodiscard]] Edge edge(int one, int other) const {
    const Cost value = scaled(legs_->either_way(one, other));
    return {one, other, value, value + adjustment(one, other)};
  }
  // The leg from a start to the city, or from the city to an end.
  [[nodiscard]] Edge depot_edge(int city, bool outwards) const {
    return {kDepot, city, scaled(outwards ? legs_->cost(kDepot, city) : legs_->cost(city, kDepot))};
  }
  [[nodiscard]] Cost gap(int city, int region) const { return scaled(legs_->gap(city, region)); }
  // Skipping a city is a loop, which takes the place of the city's two edges.
  [[nodiscard]] Edge skip(int city) const { return {city, city, scaled(legs_->skip(city))}; }

  Multipliers multipliers;  // within largest(); those of the depot are 0

 private:
  const CheapestLegs* legs_;
};

}  // namespace lexitour::bounds
