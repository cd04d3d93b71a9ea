// Cluster first, route second (Fisher and Jaikumar, 1981): a first share-out of the cities among
// groups of salesmen who start at one base and pay the same for a leg.
#pragma once

#include <vector>

#include "heuristic/arc_costs.hpp"
#include "model/neighbours.hpp"

namespace lexitour::heuristic {

struct Cluster {
  std::vector<int> salesmen;
  std::vector<int> cities;  // as many as their stop counts allow
};

std::vector<Cluster> clusters_of(const Instance& instance, const ArcCosts& arc_costs,
                                 const Neighbours& neighbours);

}  // namespace lexitour::heuristic
