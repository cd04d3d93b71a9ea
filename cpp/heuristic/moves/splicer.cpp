#include "heuristic/moves/splicer.hpp"

#include <algorithm>
#include <cassert>
#include <cmath>
#include <span>

namespace lexitour::heuristic {
namespace {

Cost move_costs_of(const Charges& charges, int salesman, std::span<const int> stops) {
  return charges.owners().in_use() ? charges.of_route(salesman, stops) - charges.fixed(salesman)
                                   : 0;
}

}  // namespace

bool Splicer::try_splices(std::initializer_list<Splice> splices, double threshold, Work& work) {
  double change = 0;
  std::array<RouteTotals, 2> totals;
  for (std::size_t at = 0; const Splice& splice : splices) {
    const RouteTotals& own = totals[at++] = totals_of(splice, work);
    change += evaluator_->penalised_cost(splice.salesman, own) -
              evaluator_->penalised_cost(splice.salesman, solution_->totals(splice.salesman));
  }
  if (change >= threshold) return false;
  const double unordered_change = change;
  for (std::size_t at = 0; at < splices.size() && solution_->depends_on_order(); ++at) {
    const Splice& splice = splices.begin()[at];
    totals[at].order_excess = order_excess_of(splice, work);
    change += evaluator_->order_penalty(splice.salesman, totals[at].order_excess);
    if (change >= threshold) return false;
  }

  for (std::size_t at = 0; at < splices.size(); ++at) {
    list_stops(splices.begin()[at], new_routes_[at], work);
  }
  if (const Resources& resources = instance_->rules.resources; resources.is_relaxed()) {
    change = unordered_change;
    for (std::size_t at = 0; at < splices.size(); ++at) {
      const int salesman = splices.begin()[at].salesman;
      resources.judge_whole(salesman, new_routes_[at], totals[at].order_excess);
      change += evaluator_->order_penalty(salesman, totals[at].order_excess);
      work += 20 * std::ssize(new_routes_[at]);
    }
    if (change >= threshold) return false;
  }
  for (std::size_t at = 0; at < splices.size(); ++at) {
    const int salesman = splices.begin()[at].salesman;
    solution_->set_route(salesman, new_routes_[at]);
    assert(solution_->totals(salesman).stops == totals[at].stops);
    assert(solution_->totals(salesman).charges == totals[at].charges);
    assert(std::abs(solution_->totals(salesman).cost - totals[at].cost) <=
           arc_costs_->rounding_noise());
  }
  return true;
}

RouteTotals Splicer::totals_of(const Splice& splice, Work& work) const {
  const ArcCosts& arc_cost = *arc_costs_;
  const Charges& charges = instance_->rules.charges;
  RouteTotals totals;
  int here = kDepot;
  const auto go = [&](int city) {
    totals.cost += arc_cost(splice.salesman, totals.stops++, here, city);
    here = city;
  };
  for (const auto [owner, first, last, reversed] : splice.substrings) {
    if (first > last) continue;
    const IndexedRoute& route = solution_->indexed(owner, work);
    if (!route.sums.empty()) totals.sums = totals.sums + (route.sums[last] - route.sums[first - 1]);
    const bool shifted = reversed || totals.stops != first - 1;
    const bool repriced = (instance_->by == CostKind::kLeg && shifted) ||
                          (owner != splice.salesman &&
                           (instance_->by == CostKind::kSalesman ||
                            !instance_->types.by_stop_rules.alike(owner, splice.salesman)));
    if (repriced) {
      for (int at = 0; at <= last - first; ++at)
        go(route.cities[reversed ? last - at : first + at]);
      totals.charges += move_costs_of(charges, splice.salesman,
                                      std::span(route.cities).subspan(first, last - first + 1));
      work += last - first;
      continue;
    }
    if (!route.move_costs.empty())
      totals.charges += route.move_costs[last] - route.move_costs[first - 1];
    go(route.cities[reversed ? last : first]);
    const auto& costs = reversed && !instance_->symmetric ? route.backwards : route.forwards;
    totals.cost += costs[last] - costs[first];
    totals.stops += last - first;
    here = route.cities[reversed ? first : last];
  }
  totals.cost += arc_cost(splice.salesman, totals.stops, here, kDepot);
  if (totals.stops > 0) totals.charges += charges.fixed(splice.salesman);
  work += 35;
  return totals;
}

// A substring that begins or ends both its old route and the new one has its segments ready. The
// others are walked.
[[gnu::flatten]] OrderExcess Splicer::order_excess_of(const Splice& splice, Work& work) const {
  const Resources& resources = instance_->rules.resources;
  const VehicleTypes& types = instance_->types;
  const int salesman = splice.salesman;
  OrderSegments head = solution_->head(solution_->depot_of(salesman));
  int here = kDepot;
  int legs = 0;
  const auto leg_to = [&](int city) { return arc_costs_->leg(salesman, legs++, here, city); };
  for (const Substring& substring : splice.substrings) {
    const auto [owner, first, last, reversed] = substring;
    if (first > last) continue;
    const std::vector<int>& cities = solution_->indexed(owner, work).cities;
    const bool is_ready = solution_->keeps_segments() && !reversed &&
                          types.by_resources.alike(owner, salesman) &&
                          types.by_leg_costs.alike(owner, salesman);
    if (is_ready && &substring + 1 == splice.substrings.end() &&
        last == solution_->totals(owner).stops) {
      return resources.excess(head, leg_to(cities[first]), solution_->tail(cities[first]));
    }
    if (is_ready && here == kDepot && first == 1) {
      head = solution_->head(here = cities[last]);
      continue;
    }
    for (int at = 0; at <= last - first; ++at) {
      const int city = cities[reversed ? last - at : first + at];
      head = resources.append(head, leg_to(city));
      here = city;
    }
    work += 5 * Work{last - first + 1};
  }
  return resources.excess(head, leg_to(kDepot), solution_->tail(solution_->depot_of(salesman)));
}

void Splicer::list_stops(const Splice& splice, std::vector<int>& stops, Work& work) const {
  stops.clear();
  for (const auto [owner, first, last, reversed] : splice.substrings) {
    if (first > last) continue;
    const auto cities = solution_->indexed(owner, work).cities.begin();
    const auto added = stops.insert(stops.end(), cities + first, cities + last + 1);
    if (reversed) std::reverse(added, stops.end());
  }
  work += 5 * std::ssize(stops);
}

}  // namespace lexitour::heuristic
