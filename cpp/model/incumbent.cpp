#include "model/incumbent.hpp"

#include <algorithm>
#include <utility>

namespace lexitour {

bool Incumbent::offer(const Plan& plan) {
  const Cost skips = skip_sum(plan);
  if (skips == kForbidden || !keeps_facility_limits(plan)) return false;
  Cost total = skips;
  Cost longest = -kUnbounded;
  for (int salesman = 0; salesman < instance_->salesmen(); ++salesman) {
    const Cost cost = route_cost(plan, salesman);
    if (cost > instance_->rules.terms[salesman].max_cost) return false;
    total += cost;
    longest = std::max(longest, cost);
  }
  const Cost cost = instance_->longest() ? longest + skips : total;
  if (std::pair(cost, total) >= std::pair(cost_, total_)) return false;
  Plan& kept = plan_.emplace(plan);
  // An open route may come with a facility for the way home that it does not take.
  for (int salesman = 0; salesman < std::ssize(kept.facilities); ++salesman) {
    kept.facilities[salesman].resize(
        instance_->legs_of(salesman, static_cast<int>(kept.routes[salesman].size())));
  }
  cost_ = cost;
  total_ = total;
  longest_ = longest;
  ++improvements_;
  return true;
}

void Incumbent::take_if_better(const Incumbent& other) {
  if (std::pair(other.cost_, other.total_) >= std::pair(cost_, total_)) return;
  const int improvements = improvements_;
  *this = other;
  improvements_ = improvements + 1;
}

// Returns kForbidden unless the routes keep the counts and capacities, and visit what they must.
Cost Incumbent::skip_sum(const Plan& plan) const {
  const Rules& rules = instance_->rules;
  if (plan.routes.size() != instance_->team.size()) return kForbidden;
  std::vector<bool> visited(instance_->cities);
  for (int salesman = 0; salesman < instance_->salesmen(); ++salesman) {
    const auto& route = plan.routes[salesman];
    const auto [least, most] = instance_->team[salesman];
    if (std::ssize(route) < least || std::ssize(route) > most) return kForbidden;
    Cost load = 0;
    for (const int city : route) {
      if (city <= kDepot || city >= instance_->cities || visited[city]) return kForbidden;
      visited[city] = true;
      load += rules.demand(city);
    }
    if (load > rules.terms[salesman].capacity) return kForbidden;
  }
  Cost sum = 0;
  for (int city = 1; city < instance_->cities; ++city) {
    if (visited[city]) continue;
    if (!rules.may_skip(city)) return kForbidden;
    sum += rules.skip_costs[city];
  }
  return sum;
}

bool Incumbent::keeps_facility_limits(const Plan& plan) const {
  if (instance_->by != CostKind::kFacility) return plan.facilities.empty();
  if (plan.facilities.size() != plan.routes.size()) return false;
  std::vector<int> left = instance_->facility_limits;
  for (int salesman = 0; salesman < instance_->salesmen(); ++salesman) {
    const int legs = instance_->legs_of(salesman, static_cast<int>(plan.routes[salesman].size()));
    if (std::ssize(plan.facilities[salesman]) < legs) return false;
    for (const int facility : std::span(plan.facilities[salesman]).first(legs)) {
      if (facility < 0 || facility >= instance_->tables || --left[facility] < 0) return false;
    }
  }
  return true;
}

Cost Incumbent::route_cost(const Plan& plan, int salesman) const {
  const auto& route = plan.routes[salesman];
  const int stops = static_cast<int>(route.size());
  Cost sum = 0;
  for (int leg = 0, legs = instance_->legs_of(salesman, stops); leg < legs; ++leg) {
    const int table = instance_->by == CostKind::kFacility ? plan.facilities[salesman][leg]
                                                           : instance_->table_of(salesman, leg);
    const Cost cost = instance_->fare(salesman, table, leg == 0 ? kDepot : route[leg - 1],
                                      leg == stops ? kDepot : route[leg]);
    if (cost == kForbidden) return kForbidden;
    sum += cost;
  }
  return sum;
}

}  // namespace lexitour
