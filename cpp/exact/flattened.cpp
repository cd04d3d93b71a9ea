#include "exact/flattened.hpp"

#include <algorithm>
#include <map>
#include <tuple>

#include "exact/graph.hpp"

namespace lexitour::exact {
namespace {

// An open route's way home and the skipper's legs take a further facility, which has no limit.
bool needs_free_facility(const Instance& ruled) {
  return ruled.facilities() > 0 &&
         (ruled.rules.has_skips() || std::ranges::count(ruled.rules.terms, kOpen, &Terms::end) > 0);
}

int tables_of_a_kind(const Instance& ruled) {
  if (ruled.by == CostKind::kLeg)
    return std::ranges::max(ruled.team, {}, &StopRange::most).most + 1;
  return std::max(1, ruled.facilities() + (needs_free_facility(ruled) ? 1 : 0));
}

}  // namespace

std::unique_ptr<Flattened> Flattened::of(const Instance& ruled) {
  if (!ruled.rules.change_costs() || ruled.cities > Graph::kMostCities) return nullptr;
  std::map<std::tuple<int, int, int, int>, int> known;
  std::vector<int> models;
  std::vector<int> kinds;
  for (int salesman = 0; salesman < ruled.salesmen(); ++salesman) {
    const Terms& terms = ruled.rules.terms[salesman];
    const auto [kind, is_new] = known.try_emplace(
        {ruled.first_tables[salesman], terms.start, terms.end, ruled.rules.kinds[salesman]},
        models.size());
    if (is_new) models.push_back(salesman);
    kinds.push_back(kind->second);
  }
  double tables = static_cast<double>(models.size() + 1) * tables_of_a_kind(ruled);
  // Only the assignment proof, which takes one table, does without a layer for each stop.
  if (models.size() > 1 || ruled.rules.has_skips()) {
    double layers = ruled.skipped().most;
    for (const int salesman : models) layers += ruled.team[salesman].most;
    tables = std::max(tables, layers);
  }
  if (tables * ruled.cities * ruled.cities > Graph::kMostLetters) return nullptr;
  return std::make_unique<Flattened>(ruled, models, kinds);
}

Flattened::Flattened(const Instance& ruled, const std::vector<int>& models,
                     const std::vector<int>& kinds) {
  flat_.cities = flat_.places = ruled.cities;
  flat_.by = ruled.by;
  flat_.objective = ruled.objective;
  flat_.team = ruled.team;
  flat_.facility_limits = ruled.facility_limits;
  flat_.rules.demands = ruled.rules.demands;
  for (const int salesman : models) add_tables_of(ruled, salesman);
  for (int salesman = 0; salesman < ruled.salesmen(); ++salesman) {
    const Terms& terms = ruled.rules.terms[salesman];
    flat_.first_tables.push_back(kinds[salesman] * tables_of_a_kind(ruled));
    flat_.rules.terms.push_back({.max_cost = terms.max_cost, .capacity = terms.capacity});
  }
  if (ruled.rules.has_skips()) add_skipper(ruled);
  if (needs_free_facility(ruled)) flat_.facility_limits.push_back(flat_.most_legs());
  flat_.costs = costs_;
  flat_.survey();
  flat_.rules.least_skip_sum = ruled.rules.least_skip_sum;
  // Service makes the tables lopsided, but not the routes.
  flat_.symmetric = ruled.symmetric;
  flat_.reversible = ruled.reversible && !ruled.rules.has_skips();
}

template <class Fare>
void Flattened::add_table(Fare fare) {
  ++flat_.tables;
  for (int from = 0; from < flat_.cities; ++from) {
    for (int to = 0; to < flat_.cities; ++to) {
      costs_.push_back(from == to ? kForbidden : fare(from, to));
    }
  }
}

void Flattened::add_tables_of(const Instance& ruled, int salesman) {
  for (int layer = 0; layer < tables_of_a_kind(ruled); ++layer) {
    const int table = std::min(ruled.first_tables[salesman] + layer, ruled.tables - 1);
    add_table([&](int from, int to) {
      const bool is_free = to == kDepot && ruled.rules.is_open(salesman);
      const bool fits = ruled.facilities() == 0 || is_free == (layer == ruled.facilities());
      return fits && ruled.rules.allows(salesman, from) ? ruled.fare(salesman, table, from, to)
                                                        : kForbidden;
    });
  }
}

void Flattened::add_skipper(const Instance& ruled) {
  flat_.skipper = ruled.salesmen();
  flat_.team.push_back(ruled.skipped());
  flat_.rules.terms.emplace_back();
  flat_.first_tables.push_back(flat_.tables);
  for (int facility = 0; facility < ruled.facilities(); ++facility) {
    add_table([](int, int) { return kForbidden; });
  }
  add_table([&](int from, int to) {
    if (from != kDepot && !ruled.rules.may_skip(from)) return kForbidden;
    if (to == kDepot) return Cost{0};
    return from < to ? ruled.rules.skip_costs[to] : kForbidden;
  });
}

}  // namespace lexitour::exact
