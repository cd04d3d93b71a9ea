// The team rules: those that change what a leg costs, the optional cities, the charges, and the
// resources.
//
// To the engines every route starts and ends at city 0, and only the cost of a leg looks up which
// base that stands for.
#pragma once

#include <algorithm>
#include <cmath>
#include <vector>

#include "model/charges.hpp"
#include "model/cost.hpp"
#include "model/territories.hpp"
#include "resources/resources.hpp"

namespace lexitour {

// What one salesman changes in the cost of a leg.
struct Salesman {
  int start = kDepot;  // a place of the costs, or kOpen
  int end = kDepot;
  double factor = 1;

  // Whether a leg is one that an open route does not travel.
  [[nodiscard]] bool is_free(int from, int to) const {
    return (to == kDepot && end == kOpen) || (from == kDepot && start == kOpen);
  }
  // A place that his routes are likely to be near.
  [[nodiscard]] int base() const { return start != kOpen ? start : std::max(end, kDepot); }
};

// Rounds down. It is exact for a whole factor, while the product is below 2^53.
inline Cost multiplied(Cost leg, double factor) {
  if (factor == 1 || leg == kForbidden) return leg;
  const double product = static_cast<double>(leg) * factor;
  const double noise = std::abs(product) < 0x1p53 ? 0 : std::abs(product) * 0x1p-51;
  return static_cast<Cost>(std::floor(product - noise));
}

// A list by city is empty if its rule is not in use.
struct Rules {
  std::vector<Salesman> salesmen;
  std::vector<Cost> service;
  std::vector<Cost> skip_costs;  // kForbidden for a city that must be visited
  Territories territories;
  Charges charges;
  Resources resources;

  // These follow from the rest.
  bool reprices = false;  // a leg may cost a salesman something other than its table says
  bool has_open_starts = false;
  double least_factor = 1;
  double most_factor = 1;
  double typical_factor = 1;
  Cost service_sum = 0;
  Cost least_skip_sum = 0;
  int optional_cities = 0;

  [[nodiscard]] const RouteCostResource& route_cost() const {
    return resources.get<RouteCostResource>();
  }
  [[nodiscard]] bool tell_routes_apart() const {
    return reprices || charges.in_use() || resources.in_use();
  }
  [[nodiscard]] bool prices_stops() const { return !service.empty() || territories.in_use(); }
  [[nodiscard]] bool has_skips() const { return !skip_costs.empty(); }
  [[nodiscard]] bool change_costs() const { return reprices || has_skips() || charges.in_use(); }

  [[nodiscard]] Cost service_at(int city) const { return service.empty() ? 0 : service[city]; }
  [[nodiscard]] bool may_skip(int city) const {
    return has_skips() && skip_costs[city] != kForbidden;
  }
  [[nodiscard]] bool is_open(int salesman) const { return salesmen[salesman].end == kOpen; }
  // The first leg that he travels, by its number.
  [[nodiscard]] int first_leg(int salesman) const {
    return salesmen[salesman].start == kOpen ? 1 : 0;
  }
  [[nodiscard]] bool allows(int salesman, int city) const {
    return territories.allows(salesman, city);
  }

  // Throws std::invalid_argument unless the lists fit, and sets what follows from them. The
  // resources know only the real salesmen.
  void prepare(int cities, int places, int real_salesmen);
};

}  // namespace lexitour
