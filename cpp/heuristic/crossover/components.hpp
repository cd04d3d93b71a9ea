// Where two plans differ.
//
// The legs that only one of them has fall into connected components, which touch only at the depot.
// One plan's legs in a component can take the place of the other's, and every city still has a leg
// in and a leg out.
#pragma once

#include <array>
#include <vector>

#include "heuristic/arc_costs.hpp"
#include "heuristic/route_totals.hpp"

namespace lexitour::heuristic {

// Whether a leg counts as the same one in both directions.
inline bool is_undirected(const Instance& instance) {
  return instance.symmetric && instance.rules.resources.properties().reversible;
}

// The cities before and after a stop.
using Adjacent = std::array<int, 2>;
inline constexpr Adjacent kSkipped{-1, -1};

void note_adjacency(const std::vector<int>& route, std::vector<Adjacent>& sides);
std::vector<Adjacent> adjacency_of(const Instance& instance, const Routes& routes);

struct Component {
  std::vector<int> cities;
  double change = 0;  // of the total. It is a guess if costs differ by salesman
};

// From the greatest gain to the greatest loss, were the host to take them from the donor.
std::vector<Component> components_between(const Instance& instance, const ArcCosts& arc_costs,
                                          const Routes& host, const Routes& donor);

}  // namespace lexitour::heuristic
