#include "heuristic/facilities.hpp"

#include <algorithm>

#include "model/assignment.hpp"

namespace lexitour::heuristic {

Facilities::Facilities(const Instance& instance)
    : instance_(&instance),
      surcharges_(instance.facilities()),
      last_surcharges_(instance.facilities()) {
  Work work = 0;
  update_surcharges(work);
}

std::optional<Plan> Facilities::assign(const std::vector<std::vector<int>>& routes, Work& work) {
  const int facilities = instance_->facilities();
  if (facilities == 0) return Plan{routes, {}};
  std::vector<Cost> costs;
  std::vector<int> salesmen;
  for (int salesman = 0; salesman < std::ssize(routes); ++salesman) {
    const std::vector<int>& route = routes[salesman];
    const int stops = static_cast<int>(route.size());
    for (int leg = instance_->rules.first_leg(salesman); leg < instance_->legs_of(salesman, stops);
         ++leg) {
      const int from = leg == 0 ? kDepot : route[leg - 1];
      const int to = leg == stops ? kDepot : route[leg];
      for (int facility = 0; facility < facilities; ++facility) {
        costs.push_back(instance_->leg_cost(salesman, facility, from, to));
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
    // A surcharge goes on the table, where a factor multiplies it.
    const double dual = -static_cast<double>(assignment.column_dual(facility));
    last_surcharges_[facility] = static_cast<Cost>(
        std::min(dual / instance_->rules.typical_factor, static_cast<double>(kLargestSum)));
  }
  Plan plan{routes, std::vector<std::vector<int>>(routes.size())};
  for (int salesman = 0; salesman < std::ssize(routes); ++salesman) {
    plan.facilities[salesman].resize(instance_->rules.first_leg(salesman));
  }
  for (int leg = 0; leg < std::ssize(legs); ++leg) {
    plan.facilities[salesmen[leg]].push_back(assignment.column_of(leg));
  }
  work += 50 * std::ssize(legs);
  return plan;
}

void Facilities::update_surcharges(Work& work) {
  if (!in_use()) return;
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
  work += std::ssize(instance_->costs);
}

}  // namespace lexitour::heuristic
