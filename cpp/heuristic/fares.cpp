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
      cities_(instance.cities),
      salesman_step_(instance.by == CostKind::kSalesman ? cities_ * cities_ : 0),
      leg_step_(instance.by == CostKind::kLeg ? cities_ * cities_ : 0),
      last_table_(instance.tables - 1),
      penalty_(forbidden_penalty(instance)),
      surcharges_(instance.facilities()),
      last_surcharges_(instance.facilities()),
      costs_(instance.costs.data()),
      space_(instance.space) {
  Work work = 0;
  update_surcharges(work);
}

std::optional<Plan> Fares::complete(const std::vector<std::vector<int>>& routes, Work& work) {
  const int facilities = instance_->facilities();
  if (facilities == 0) return Plan{routes, {}};
  std::vector<Cost> costs;
  std::vector<int> salesmen;
  for (int salesman = 0; salesman < std::ssize(routes); ++salesman) {
    const std::vector<int>& route = routes[salesman];
    for (std::size_t leg = 0; leg <= route.size() && !route.empty(); ++leg) {
      const int from = leg == 0 ? kDepot : route[leg - 1];
      const int to = leg == route.size() ? kDepot : route[leg];
      for (int facility = 0; facility < facilities; ++facility) {
        costs.push_back(instance_->cost(facility, from, to));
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
    last_surcharges_[facility] = -assignment.column_price(facility);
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
