// Brings stop counts and loads into the tree bound. Each stop gets a potential, and the depot has
// potential 0. The difference in potential between the ends of an edge is subtracted from its
// weight. The least sum of those differences that any plan can have is added back as a constant.
//
// Why it is valid: each route rises from 0 to the highest potential among its stops and falls back,
// so its differences add up to at least twice that potential. Take the stops in falling order of
// potential. Some route visits the first. When the stops so far no longer fit in one vehicle, a
// second route must reach at least the current potential, and so on.
//
// This is the Lagrangian relaxation of the inequalities of fewest_vehicles.hpp for a chain of
// nested sets: the stops above each level. The drops between levels are their multipliers.
#pragma once

#include <span>
#include <vector>

#include "bounds/edge_weights.hpp"
#include "bounds/fewest_vehicles.hpp"

namespace lexitour::bounds {

class Potentials {
 public:
  explicit Potentials(EdgeWeights& weights)
      : weights_(&weights), fewest_vehicles_(FewestVehicles::tightest(weights.instance())) {}

  // Potentials help only if no single vehicle can make all the stops.
  [[nodiscard]] bool can_help() const { return routes_needed() > 1; }
  [[nodiscard]] int routes_needed() const { return fewest_vehicles_.needed_for_all(); }

  // The least sum of differences in potential over the legs of any plan.
  [[nodiscard]] Cost constant_term() const;

  // Takes a subgradient step. It widens the drop below each set that these edges cross too seldom,
  // and narrows the others. The first call starts from potentials that grow with the distance from
  // the depot. `decay` is at most 1.
  void move(std::span<const Edge> edges, double decay, double step_size);

 private:
  struct Stop {
    double potential;
    double direction;
    int city;
  };

  [[nodiscard]] std::vector<int> descents(std::span<const Edge> edges) const;

  EdgeWeights* weights_;
  FewestVehicles fewest_vehicles_;
  std::vector<Stop> stops_;  // in falling order of potential
};

}  // namespace lexitour::bounds
