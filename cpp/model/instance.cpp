#include "model/instance.hpp"

#include <algorithm>

#include "model/require.hpp"
#include "model/space.hpp"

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

void survey_costs(Instance& instance) {
  Cost cheapest = 0;
  Cost dearest = instance.space == nullptr ? 0 : instance.space->ruler().dearest();
  const auto take_in = [&](Cost cost) {
    cheapest = std::min(cheapest, cost);
    dearest = std::max(dearest, cost == kForbidden ? 0 : cost);
  };
  const Rules& rules = instance.rules;
  const Cost largest = kLargestSum / instance.most_legs();
  const auto check = [&](double pace) {
    const double magnitude = std::max(-static_cast<double>(cheapest), static_cast<double>(dearest));
    require(-largest <= cheapest && dearest <= largest && magnitude * pace <= kLargestSum,
            "a cost is out of range");
  };
  std::ranges::for_each(instance.costs, take_in);
  check(rules.most_pace);
  cheapest = paced(cheapest, rules.most_pace);
  dearest = paced(dearest, rules.most_pace);
  if (!rules.service.empty()) {
    cheapest += std::ranges::min(rules.service);
    dearest += std::ranges::max(rules.service);
  }
  std::ranges::for_each(rules.skip_costs, take_in);
  check(1);
  instance.cheapest = cheapest;
  instance.dearest = dearest;
}

}  // namespace

Cost Instance::distance(int from, int to) const { return space->cost(from, to); }

Cost Instance::fare(int salesman, int table, int from, int to) const {
  if (!rules.reprices) return leg(table, from, to);
  const Terms& terms = rules.terms[salesman];
  if (to == kDepot && terms.end == kOpen) return 0;
  const Cost cost = leg(table, from == kDepot ? terms.start : from, to == kDepot ? terms.end : to);
  if (cost == kForbidden || !rules.allows(salesman, to)) return kForbidden;
  return paced(cost, terms.pace) + rules.service_at(to);
}

int Instance::most_routes() const {
  const auto able = std::ranges::count_if(team, [](StopRange stops) { return stops.most > 0; });
  return std::clamp(static_cast<int>(able), 1, cities - 1);
}

StopRange Instance::skipped() const {
  StopRange left{cities - 1, cities - 1};
  for (const auto [least, most] : team) left = {std::max(0, left.least - most), left.most - least};
  return {left.least, std::min(left.most, rules.optional_cities)};
}

Cost Instance::ceiling() const {
  const Cost uncapped = dearest * most_legs();
  Cost capped = 0;
  for (const Terms& terms : rules.terms) {
    const Cost most = std::clamp(terms.max_cost, Cost{0}, uncapped);
    capped = std::min(uncapped, longest() ? std::max(capped, most) : capped + most);
  }
  for (const Cost cost : rules.skip_costs)
    capped += cost == kForbidden ? 0 : std::max(Cost{0}, cost);
  return std::min(capped, uncapped) + 1;
}

void Instance::survey() {
  require(cities >= 2 && places >= cities && tables >= 1 && !team.empty(),
          "an instance needs a stop and a salesman");
  require(space != nullptr ? by == CostKind::kShared
                           : costs.size() == static_cast<std::size_t>(tables) * places * places,
          "the costs have the wrong shape");
  require(rules.terms.size() == team.size(), "each salesman needs his terms");
  rules.survey(cities, places);
  if (first_tables.empty()) {
    require(facilities() == (by == CostKind::kFacility ? tables : 0), "one limit a facility");
    for (int salesman = 0; salesman < salesmen(); ++salesman) {
      first_tables.push_back(by == CostKind::kSalesman ? salesman : 0);
    }
  }
  check_team(*this);
  require(std::ranges::all_of(facility_limits, [](int limit) { return limit >= 0; }), "bad limit");
  survey_costs(*this);
  for (int table = 0; table < tables && space == nullptr; ++table) {
    symmetric = symmetric && is_symmetric(*this, table);
    for (int place = 0; place < places; ++place) {
      require(cost(table, place, place) == kForbidden, "the diagonal must be forbidden");
    }
  }
  reversible = symmetric && std::ranges::all_of(rules.terms, [](const Terms& terms) {
                 return terms.start == terms.end;
               });
}

}  // namespace lexitour
