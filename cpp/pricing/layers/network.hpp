// The graph in which the routes of one vehicle type are priced. It has a layer for each position in
// a route. An arc is a leg in a layer: leg p of a route goes from a city in layer p to one in layer
// p + 1. The depot stands only at the two ends of a route.
#pragma once

#include <bitset>
#include <span>
#include <vector>

#include "model/cost.hpp"
#include "pricing/route.hpp"
#include "pricing/subset_rows.hpp"
#include "resources/resources.hpp"

namespace lexitour::pricing::layers {

inline constexpr int kMostCities = 192;

using CitySet = std::bitset<kMostCities>;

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
  bool reversible = false;  // every route is as good as its reverse

  [[nodiscard]] Leg leg_of(const Arc& arc) const { return {salesman, arc.from, arc.to, arc.cost}; }
};

}  // namespace lexitour::pricing::layers
