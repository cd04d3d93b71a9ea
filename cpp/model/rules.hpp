// The team rules. To the engines every route starts and ends at city 0, and only the cost of a leg
// looks up which base that stands for.
#pragma once

#include <cmath>
#include <cstddef>
#include <cstdint>
#include <vector>

#include "model/cost.hpp"

namespace lexitour {

inline constexpr int kOpen = -1;

// One salesman's own rules.
struct Terms {
  int start = kDepot;  // a place of the costs
  int end = kDepot;    // a place, or kOpen
  double pace = 1;     // a factor on his legs
  Cost max_cost = kUnbounded;
  Cost capacity = kUnbounded;
};

// Rounds down. It is exact for a whole pace, while the product is below 2^53.
inline Cost paced(Cost leg, double pace) {
  if (pace == 1 || leg == kForbidden) return leg;
  const double product = static_cast<double>(leg) * pace;
  const double noise = std::abs(product) < 0x1p53 ? 0 : std::abs(product) * 0x1p-51;
  return static_cast<Cost>(std::floor(product - noise));
}

// A list by city is empty if its rule is not in use.
struct Rules {
  std::vector<Terms> terms;  // by salesman
  std::vector<Cost> demands;
  std::vector<Cost> service;
  std::vector<Cost> skip_costs;           // kForbidden for a city that must be visited
  std::vector<int> territories;           // by city
  std::vector<std::vector<int>> holders;  // by territory: the salesmen who may stop there

  // These follow from the rest.
  bool reprices = false;  // a leg may cost a salesman something other than its table says
  bool has_caps = false;  // some max_cost
  double least_pace = 1;
  double most_pace = 1;
  double typical_pace = 1;
  Cost service_sum = 0;
  Cost least_skip_sum = 0;
  int optional_cities = 0;
  double mean_demand = 1;
  std::vector<int> kinds;               // equal for salesmen who have the same pace and territories
  std::vector<std::uint64_t> holdings;  // a row of bits for each territory
  std::size_t words_in_holding = 0;

  [[nodiscard]] bool has_loads() const { return !demands.empty(); }
  [[nodiscard]] bool has_limits() const { return has_caps || has_loads(); }
  [[nodiscard]] bool tell_routes_apart() const { return reprices || has_limits(); }
  [[nodiscard]] bool charges_stops() const { return !service.empty() || !territories.empty(); }
  [[nodiscard]] bool has_skips() const { return !skip_costs.empty(); }
  [[nodiscard]] bool change_costs() const { return reprices || has_skips(); }

  [[nodiscard]] Cost demand(int city) const { return demands.empty() ? 0 : demands[city]; }
  [[nodiscard]] Cost service_at(int city) const { return service.empty() ? 0 : service[city]; }
  [[nodiscard]] bool may_skip(int city) const {
    return has_skips() && skip_costs[city] != kForbidden;
  }
  [[nodiscard]] bool is_open(int salesman) const { return terms[salesman].end == kOpen; }
  [[nodiscard]] bool allows(int salesman, int city) const {
    if (territories.empty() || city == kDepot) return true;
    const auto bit = static_cast<unsigned>(salesman);
    return (holdings[territories[city] * words_in_holding + bit / 64] >> bit % 64 & 1) != 0;
  }

  // Throws std::invalid_argument unless the lists fit, and sets what follows from them.
  void survey(int cities, int places);
};

}  // namespace lexitour
