// A dual solution of the flow formulation, in floating point. It only steers: any figures give a
// valid bound in pricing.hpp.
#pragma once

#include <array>
#include <cstddef>
#include <span>
#include <vector>

#include "bounds/flow/formulation.hpp"

namespace lexitour::bounds::flow {

inline constexpr int kAll = -1;  // in place of a commodity

// All routes together cross the border of these cities at least twice for each vehicle that the
// cities need, where a skipped city counts as two crossings. Or the routes of one commodity cross
// it at least twice if they stop at the anchor, which is one of the cities.
struct Cut {
  std::vector<int> cities;  // in rising order
  int vehicles = 1;
  int commodity = kAll;
  int anchor = kDepot;
  float dual = 0;  // taken off each crossing; never negative
};

struct Duals {
  explicit Duals(const Formulation& formulation)
      : commodities(formulation.commodities()), levels(formulation.levels()), fleet(commodities) {
    potentials.fill(std::vector<float>(offset(formulation.cities(), 0)));
  }

  [[nodiscard]] std::size_t offset(int city, int commodity) const {
    return (static_cast<std::size_t>(city) * commodities + commodity) * levels;
  }
  // What is added to each arc from or to the depot.
  [[nodiscard]] float at_depot(int commodity) const { return fleet[commodity] - whole_fleet; }

  int commodities;
  int levels;
  // By side, then by city, commodity and level. An arc's reduced cost is its cost, plus the
  // potential of leaving its tail and that of entering its head, less the duals of its cuts.
  std::array<std::vector<float>, 2> potentials;
  std::vector<float> fleet;  // by commodity: above 0 for its most routes, and below for its least
  float whole_fleet = 0;     // for the least routes of all together; never negative
  std::vector<Cut> cuts;
};

}  // namespace lexitour::bounds::flow
