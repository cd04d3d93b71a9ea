#include "solver/flattened.hpp"

#include <algorithm>

#include "lagrangian/graph.hpp"

namespace lexitour::solver {
namespace {

// The legs to and from an open end, and the legs of the dummy vehicle are not really travelled.
// They use an extra facility that has no limit.
bool needs_free_facility(const Instance& original) {
  return original.facilities() > 0 &&
         (original.rules.has_skips() || original.rules.has_open_starts ||
          std::ranges::count(original.rules.salesmen, kOpen, &Salesman::end) > 0);
}

int tables_per_type(const Instance& original) {
  if (original.by == CostKind::kLeg)
    return std::ranges::max(original.team, {}, &StopRange::most).most + 1;
  return std::max(1, original.facilities() + (needs_free_facility(original) ? 1 : 0));
}

// What a salesman's first leg is charged, apart from what that of every route is.
Cost own_fixed_cost(const Instance& original, int salesman) {
  const bool is_common = original.longest() && original.team[salesman].least > 0;
  return is_common ? 0 : original.rules.charges.fixed(salesman);
}

}  // namespace

std::unique_ptr<Flattened> Flattened::of(const Instance& original) {
  if (!original.rules.change_costs() || original.cities > lagrangian::Graph::kMostCities)
    return nullptr;
  Partition types = original.types.by_leg_costs;
  if (original.rules.charges.in_use()) {
    types.refine([&](int salesman) { return own_fixed_cost(original, salesman); });
  }
  std::vector<int> representatives;
  for (int salesman = 0; salesman < original.salesmen(); ++salesman) {
    if (types.of(salesman) == std::ssize(representatives)) representatives.push_back(salesman);
  }
  double tables = static_cast<double>(representatives.size() + 1) * tables_per_type(original);
  // With several tables only the Lagrangian proof applies, and it needs a layer for each stop.
  if (representatives.size() > 1 || original.rules.has_skips()) {
    double layers = original.skipped().most;
    for (const int salesman : representatives) layers += original.team[salesman].most;
    tables = std::max(tables, layers);
  }
  if (tables * original.cities * original.cities > lagrangian::Graph::kMostArcs) return nullptr;
  return std::make_unique<Flattened>(original, types, representatives);
}

Flattened::Flattened(const Instance& original, const Partition& types,
                     const std::vector<int>& representatives)
    : common_charges_(original.longest() ? unavoidable_charges(original) : 0) {
  flat_.original = &original;
  flat_.cities = flat_.places = original.cities;
  flat_.by = original.by;
  flat_.objective = original.objective;
  flat_.team = original.team;
  flat_.facility_limits = original.facility_limits;
  flat_.rules.resources = original.rules.resources;
  flat_.rules.salesmen.resize(original.salesmen());
  for (const int salesman : representatives) add_tables_of(original, salesman);
  for (int salesman = 0; salesman < original.salesmen(); ++salesman) {
    flat_.first_tables.push_back(types.of(salesman) * tables_per_type(original));
  }
  const bool is_relaxed = original.rules.charges.in_use() && original.caps_routes();
  if (is_relaxed) raise_cost_limits(original);
  if (original.rules.has_skips()) add_dummy_vehicle(original);
  // A route that is open at both ends has two free legs, even with a single stop.
  if (needs_free_facility(original)) {
    flat_.facility_limits.push_back((original.rules.has_open_starts ? 2 : 1) * flat_.cities);
  }
  flat_.costs = costs_;
  flat_.prepare();
  // Equal tables may hide unequal charges.
  if (is_relaxed) flat_.types.by_resources.refine([&](int who) { return flat_.first_tables[who]; });
  flat_.rules.least_skip_sum = original.rules.least_skip_sum;
  // Service makes the tables asymmetric, but a route still costs the same in both directions.
  flat_.symmetric = original.symmetric;
  flat_.reversible = original.reversible && !original.rules.has_skips();
}

template <class ArcCost>
void Flattened::add_table(ArcCost arc_cost) {
  ++flat_.tables;
  for (int from = 0; from < flat_.cities; ++from) {
    for (int to = 0; to < flat_.cities; ++to) {
      costs_.push_back(from == to ? kForbidden : arc_cost(from, to));
    }
  }
}

void Flattened::add_tables_of(const Instance& original, int salesman) {
  const Cost on_leaving = common_charges_ + own_fixed_cost(original, salesman);
  for (int layer = 0; layer < tables_per_type(original); ++layer) {
    const int wanted = original.table_of(salesman, layer) + (original.facilities() > 0 ? layer : 0);
    const int table = std::min(wanted, original.tables - 1);
    add_table([&](int from, int to) {
      const bool is_free = original.rules.salesmen[salesman].is_free(from, to);
      const bool fits = original.facilities() == 0 || is_free == (layer == original.facilities());
      if (!fits || !original.rules.allows(salesman, from)) return kForbidden;
      const Cost cost = original.leg_cost(salesman, table, from, to);
      if (cost == kForbidden) return kForbidden;
      return cost + original.rules.charges.moved(salesman, to) + (from == kDepot ? on_leaving : 0);
    });
  }
}

void Flattened::raise_cost_limits(const Instance& original) {
  std::vector<Cost> limits;
  for (int salesman = 0; salesman < original.salesmen(); ++salesman) {
    const Charges& charges = original.rules.charges;
    const Cost most = charges.most_of_route(salesman) - charges.fixed(salesman) +
                      own_fixed_cost(original, salesman) + common_charges_;
    limits.push_back(std::min(kUnbounded, original.cost_limit(salesman) + most));
  }
  flat_.rules.resources.put(RouteCostResource(std::move(limits)));
}

void Flattened::add_dummy_vehicle(const Instance& original) {
  flat_.dummy = original.salesmen();
  flat_.team.push_back(original.skipped());
  flat_.rules.salesmen.emplace_back();
  flat_.first_tables.push_back(flat_.tables);
  for (int facility = 0; facility < original.facilities(); ++facility) {
    add_table([](int, int) { return kForbidden; });
  }
  add_table([&](int from, int to) {
    if (from != kDepot && !original.rules.may_skip(from)) return kForbidden;
    if (to == kDepot) return Cost{0};
    return from < to ? original.rules.skip_costs[to] : kForbidden;
  });
}

}  // namespace lexitour::solver
