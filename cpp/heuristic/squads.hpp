// A first share-out of the cities, among squads of salesmen who start at one base and are alike.
#pragma once

#include <vector>

#include "heuristic/fares.hpp"
#include "model/neighbours.hpp"

namespace lexitour::heuristic {

struct Squad {
  std::vector<int> salesmen;
  std::vector<int> cities;  // as many as their stop counts allow
};

std::vector<Squad> squads_of(const Instance& instance, const Fares& fares,
                             const Neighbours& neighbours);

}  // namespace lexitour::heuristic
