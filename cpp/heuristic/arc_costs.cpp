#include "heuristic/arc_costs.hpp"

#include <algorithm>

namespace lexitour::heuristic {
namespace {

// More than any two plans' allowed legs differ by.
double forbidden_penalty(const Instance& instance) {
  const Cost largest = std::max({Cost{1}, instance.dearest, -instance.cheapest});
  return 2 * static_cast<double>(largest) * instance.most_legs();
}

}  // namespace

ArcCosts::ArcCosts(const Instance& instance, const Facilities& facilities)
    : instance_(&instance),
      places_(instance.places),
      salesman_step_(instance.by == CostKind::kSalesman ? places_ * places_ : 0),
      leg_step_(instance.by == CostKind::kLeg ? places_ * places_ : 0),
      last_table_(instance.tables - 1),
      penalty_(forbidden_penalty(instance)),
      costs_(facilities.in_use() ? facilities.surcharged_table() : instance.costs.data()),
      space_(instance.space),
      repricer_(instance.rules.reprices ? this : nullptr),
      reprices_all_(instance.rules.prices_stops() || instance.rules.least_factor != 1 ||
                    instance.rules.most_factor != 1),
      has_open_starts_(instance.rules.has_open_starts),
      costs_are_read_(instance.rules.resources.read_costs<OrderDependent>()) {}

// What a stop costs is split between its two legs, so a substring still costs the same reversed.
double ArcCosts::repriced(const Cost* costs, int salesman, int from, int to) const {
  const Rules& rules = instance_->rules;
  const auto stop_cost = [&](int city) {
    return rules.allows(salesman, city) ? static_cast<double>(rules.service_at(city)) : penalty_;
  };
  const Salesman& own = rules.salesmen[salesman];
  const double stops = (stop_cost(from) + stop_cost(to)) / 2;
  if (own.is_free(from, to)) return stops;
  const Table plain{costs, places_, penalty_, space_, nullptr, salesman};
  const Cost cost = plain.entry(from == kDepot ? own.start : from, to == kDepot ? own.end : to);
  return stops + (cost == kForbidden ? penalty_ : own.factor * static_cast<double>(cost));
}

// With the facility that the moves count on, which is the dearest that its surcharged cost covers.
// A forbidden leg has its penalty elsewhere.
Cost ArcCosts::true_cost(int salesman, int leg, int from, int to) const {
  if (from == to) return 0;
  int chosen = std::min(instance_->table_of(salesman, leg), last_table_);
  const Salesman& own = instance_->rules.salesmen[salesman];
  if (instance_->facilities() > 0 && !own.is_free(from, to)) {
    const int start = from == kDepot ? own.start : from;
    const int end = to == kDepot ? own.end : to;
    const Cost surcharged = table(salesman, leg).entry(start, end);
    Cost dearest = -kUnbounded;
    for (int facility = 0; facility < instance_->facilities(); ++facility) {
      const Cost cost = instance_->cost(facility, start, end);
      if (cost > surcharged || cost < dearest) continue;
      chosen = facility;
      dearest = cost;
    }
  }
  const Cost cost = instance_->leg_cost(salesman, chosen, from, to);
  return cost == kForbidden ? 0 : cost;
}

}  // namespace lexitour::heuristic
