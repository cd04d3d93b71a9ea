#include "model/instance.hpp"

#include <algorithm>

#include "model/require.hpp"
#include "model/space.hpp"
#include "resources/route_walk.hpp"

namespace lexitour {
namespace {

// In tiles, as reading down a column of a large table is slow.
bool is_symmetric(const Instance& instance, int table) {
  constexpr int kTile = 32;
  for (int first = 0; first < instance.places; first += kTile) {
    for (int from = first; from < instance.places; ++from) {
      for (int to = first; to < std::min(from, first + kTile); ++to) {
        if (instance.cost(table, from, to) != instance.cost(table, to, from)) return false;
      }
    }
  }
  return true;
}

void check_team(const Instance& instance) {
  std::int64_t least = 0;
  std::int64_t most = instance.rules.optional_cities;
  for (int salesman = 0; salesman < instance.salesmen(); ++salesman) {
    const StopRange stops = instance.team[salesman];
    require(0 <= stops.least && stops.least <= stops.most && stops.most < instance.cities,
            "bad stops");
    const int last_leg = std::max(0, instance.legs_of(salesman, stops.most) - 1);
    require(instance.table_of(salesman, last_leg) + std::max(1, instance.facilities()) <=
                instance.tables,
            "too few cost tables");
    least += stops.least;
    most += stops.most;
  }
  require(least < instance.cities && most >= instance.cities - 1, "stops do not add up");
}

void measure_costs(Instance& instance) {
  Cost cheapest = 0;
  Cost dearest = instance.space == nullptr ? 0 : instance.space->ruler().dearest();
  const auto take_in = [&](Cost cost) {
    cheapest = std::min(cheapest, cost);
    dearest = std::max(dearest, cost == kForbidden ? 0 : cost);
  };
  const Rules& rules = instance.rules;
  const Cost largest = kLargestSum / instance.most_legs();
  const auto check = [&](double factor) {
    const double magnitude = std::max(-static_cast<double>(cheapest), static_cast<double>(dearest));
    require(-largest <= cheapest && dearest <= largest && magnitude * factor <= kLargestSum,
            "a cost is out of range");
  };
  std::ranges::for_each(instance.costs, take_in);
  check(rules.most_factor);
  cheapest = multiplied(cheapest, rules.most_factor);
  dearest = multiplied(dearest, rules.most_factor);
  if (!rules.service.empty()) {
    cheapest += std::ranges::min(rules.service);
    dearest += std::ranges::max(rules.service);
  }
  dearest += rules.charges.most_of_stop();
  std::ranges::for_each(rules.skip_costs, take_in);
  check(1);
  instance.cheapest = cheapest;
  instance.dearest = dearest;
}

}  // namespace

Cost Instance::distance(int from, int to) const { return space->cost(from, to); }

Cost Instance::leg_cost(int salesman, int table, int from, int to) const {
  if (!rules.reprices) return leg(table, from, to);
  const Salesman& own = rules.salesmen[salesman];
  const Cost cost = own.is_free(from, to) ? 0
                                          : leg(table, from == kDepot ? own.start : from,
                                                to == kDepot ? own.end : to);
  if (cost == kForbidden || !rules.allows(salesman, to)) return kForbidden;
  return multiplied(cost, own.factor) + rules.service_at(to);
}

Cost Instance::route_cost(int salesman, std::span<const int> stops,
                          std::span<const int> facilities) const {
  const int count = static_cast<int>(stops.size());
  const int paid_legs = legs_of(salesman, count);
  RouteWalk<AllResources> walk(rules.resources, salesman);
  Cost sum = 0;
  for (int number = 0; number <= count; ++number) {
    const int to = number == count ? kDepot : stops[number];
    Cost cost = 0;
    if (number < paid_legs) {
      const int table = by == CostKind::kFacility ? facilities[number] : table_of(salesman, number);
      cost = leg_cost(salesman, table, walk.here(), to);
    }
    if (cost == kForbidden) return kForbidden;
    sum += cost;
    walk.go(to, cost);
  }
  return walk.broken_rules() == 0 ? sum : kForbidden;
}

StopRange Instance::skipped() const {
  StopRange left{cities - 1, cities - 1};
  for (const auto [least, most] : team) left = {std::max(0, left.least - most), left.most - least};
  return {left.least, std::min(left.most, rules.optional_cities)};
}

Cost Instance::ceiling() const {
  const Cost uncapped = dearest * most_legs();
  Cost capped = 0;
  for (int salesman = 0; salesman < salesmen(); ++salesman) {
    const Cost most = std::clamp(cost_limit(salesman), Cost{0}, uncapped);
    capped = std::min(uncapped, longest() ? std::max(capped, most) : capped + most);
  }
  for (const Cost cost : rules.skip_costs)
    capped += cost == kForbidden ? 0 : std::max(Cost{0}, cost);
  capped += rules.charges.most_of_stop() * (cities - 1);
  return std::min(capped, uncapped) + 1;
}

void Instance::prepare() {
  require(cities >= 2 && places >= cities && tables >= 1 && !team.empty(),
          "an instance needs a stop and a salesman");
  require(space != nullptr ? by == CostKind::kShared
                           : costs.size() == static_cast<std::size_t>(tables) * places * places,
          "the costs have the wrong shape");
  require(rules.salesmen.size() == team.size(), "each salesman needs his rules");
  rules.prepare(cities, places, real_salesmen());
  able_salesmen =
      static_cast<int>(std::ranges::count_if(team, [](StopRange stops) { return stops.most > 0; }));
  if (first_tables.empty()) {
    require(facilities() == (by == CostKind::kFacility ? tables : 0), "one limit a facility");
    for (int salesman = 0; salesman < salesmen(); ++salesman) {
      first_tables.push_back(by == CostKind::kSalesman ? salesman : 0);
    }
  }
  check_team(*this);
  require(std::ranges::all_of(facility_limits, [](int limit) { return limit >= 0; }), "bad limit");
  measure_costs(*this);
  for (int table = 0; table < tables && space == nullptr; ++table) {
    symmetric = symmetric && is_symmetric(*this, table);
    for (int place = 0; place < places; ++place) {
      require(cost(table, place, place) == kForbidden, "the diagonal must be forbidden");
    }
  }
  const auto returns = [](const Salesman& own) { return own.start == own.end; };
  reversible = symmetric && rules.resources.properties().reversible &&
               std::ranges::all_of(rules.salesmen, returns);

  types = VehicleTypes(*this);
  packings = rules.resources.packings();
  for (Packing& packing : packings) packing.rooms.resize(team.size(), kUnbounded);
  least_charges = lexitour::least_charges(*this);
}

}  // namespace lexitour
