#include "model/rules.hpp"

#include <algorithm>
#include <numeric>
#include <utility>

#include "model/require.hpp"

namespace lexitour {
namespace {

void validate(const Rules& rules, int cities, int places, int real_salesmen) {
  for (const std::size_t size : {rules.service.size(), rules.skip_costs.size()}) {
    require(size == 0 || std::cmp_equal(size, cities), "a rule needs an entry for each city");
  }
  const auto is_base = [&](int place) {
    return place == kDepot || place == kOpen || (cities <= place && place < places);
  };
  for (const Salesman& own : rules.salesmen) {
    require(is_base(own.start) && is_base(own.end), "no such base");
    require(own.factor >= 0, "bad factor");
  }
  rules.territories.validate(cities, real_salesmen);
  rules.charges.validate(cities, real_salesmen);
  rules.resources.for_each([&](const auto& resource) { resource.validate(cities, real_salesmen); });
}

}  // namespace

void Rules::prepare(int cities, int places, int real_salesmen) {
  validate(*this, cities, places, real_salesmen);
  reprices = prices_stops() || places > cities;
  least_factor = most_factor = salesmen.front().factor;
  for (const Salesman& own : salesmen) {
    least_factor = std::min(least_factor, own.factor);
    most_factor = std::max(most_factor, own.factor);
    has_open_starts |= own.start == kOpen;
    reprices |= own.start != kDepot || own.end != kDepot || own.factor != 1;
  }
  typical_factor = std::max(1e-30, std::sqrt(least_factor * most_factor));
  service_sum = std::reduce(service.begin(), service.end());
  for (const Cost cost : skip_costs) {
    optional_cities += cost == kForbidden ? 0 : 1;
    least_skip_sum += std::min(Cost{0}, cost);
  }
}

}  // namespace lexitour
