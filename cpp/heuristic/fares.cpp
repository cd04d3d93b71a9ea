#include "heuristic/fares.hpp"

#include <algorithm>

#include "model/assignment.hpp"

namespace lexitour::heuristic {
namespace {

// More than any two plans' allowed legs differ by.
double forbidden_penalty(const Instance& instance) {
  const Cost largest = std::max({Cost{1}, instance.dearest, -instance.cheapest});
  return 2 * static_cast<double>(largest) * instance.most_legs();
}

}  // namespace

Fares::Fares(const Instance& instance)
    : instance_(&instance),
      places_(instance.places),
      salesman_step_(instance.by == CostKind::kSalesman ? places_ * places_ : 0),
      leg_step_(instance.by == CostKind::kLeg ? places_ * places_ : 0),
      last_table_(instance.tables - 1),
      penalty_(forbidden_penalty(instance)),
      surcharges_(instance.facilities()),
      last_surcharges_(instance.facilities()),
      costs_(instance.costs.data()),
      space_(instance.space),
      repricer_(instance.rules.reprices ? this : nullptr),
      reprices_all_(instance.rules.charges_stops() || instance.rules.least_pace != 1 ||
                    instance.rules.most_pace != 1) {
  Work work = 0;
  update_surcharges(work);
}

// What a stop costs is split between its two legs, so a stretch still costs the same reversed.
double Fares::repriced(const Cost* costs, int salesman, int from, int to) const {
  const Rules& rules = instance_->rules;
  const auto toll = [&](int city) {
    return rules.allows(salesman, city) ? static_cast<double>(rules.service_at(city)) : penalty_;
  };
  const Terms& terms = rules.terms[salesman];
  const double stops = (toll(from) + toll(to)) / 2;
  if (to == kDepot && terms.end == kOpen) return stops;
  const Table plain{costs, places_, penalty_, space_, nullptr, salesman};
  const Cost cost = plain.entry(from == kDepot ? terms.start : from, to == kDepot ? terms.end : to);
  return stops + (cost == kForbidden ? penalty_ : terms.pace * static_cast<double>(cost));
}

std::optional<Plan> Fares::complete(const std::vector<std::vector<int>>& routes, Work& work) {
  const int facilities = instance_->facilities();
  if (facilities == 0) return Plan{routes, {}};
  std::vector<Cost> costs;
  std::vector<int> salesmen;
  for (int salesman = 0; salesman < std::ssize(routes); ++salesman) {
    const std::vector<int>& route = routes[salesman];
    const int stops = static_cast<int>(route.size());
    for (int leg = 0; leg < instance_->legs_of(salesman, stops); ++leg) {
      const int from = leg == 0 ? kDepot : route[leg - 1];
      const int to = leg == stops ? kDepot : route[leg];
      for (int facility = 0; facility < facilities; ++facility) {
        costs.push_back(instance_->fare(salesman, facility, from, to));
      }
      salesmen.push_back(salesman);
    }
  }
  std::vector<const Cost*> legs(salesmen.size());
  for (std::size_t leg = 0; leg < legs.size(); ++leg) legs[leg] = &costs[leg * facilities];
  Assignment assignment(legs, instance_->facility_limits);
  while (!assignment.complete()) {
    if (!assignment.place_row(work)) return std::nullopt;
  }
  for (int facility = 0; facility < facilities; ++facility) {
    // A surcharge goes on the table, where a pace multiplies it.
    const double price = -static_cast<double>(assignment.column_price(facility));
    last_surcharges_[facility] = static_cast<Cost>(
        std::min(price / instance_->rules.typical_pace, static_cast<double>(kLargestSum)));
  }
  Plan plan{routes, std::vector<std::vector<int>>(routes.size())};
  for (int leg = 0; leg < std::ssize(legs); ++leg) {
    plan.facilities[salesmen[leg]].push_back(assignment.column_of(leg));
  }
  work += 50 * std::ssize(legs);
  return plan;
}

void Fares::update_surcharges(Work& work) {
  if (instance_->facilities() == 0) return;
  cheapest_.assign(instance_->costs.size() / instance_->tables, kForbidden);
  for (int facility = 0; facility < instance_->facilities(); ++facility) {
    if (instance_->facility_limits[facility] == 0) continue;
    const Cost surcharge = surcharges_[facility] +=
        (last_surcharges_[facility] - surcharges_[facility]) / 2;
    std::ranges::transform(cheapest_, std::span(instance_->row(facility, 0), cheapest_.size()),
                           cheapest_.begin(), [=](Cost least, Cost cost) {
                             return cost == kForbidden ? least : std::min(least, cost + surcharge);
                           });
  }
  costs_ = cheapest_.data();
  work += std::ssize(instance_->costs);
}

}  // namespace lexitour::heuristic
