#include "model/incumbent.hpp"

#include <algorithm>
#include <utility>

namespace lexitour {

bool Incumbent::offer(const Plan& plan) {
  const Cost skips = skip_sum(plan);
  if (skips == kForbidden || !keeps_facility_limits(plan)) return false;
  Cost travel = 0;
  Cost charges = skips;
  Cost longest = -kUnbounded;
  for (int salesman = 0; salesman < instance_->salesmen(); ++salesman) {
    const std::vector<int>& stops = plan.routes[salesman];
    const Cost cost = instance_->route_cost(
        salesman, stops,
        plan.facilities.empty() ? std::span<const int>() : plan.facilities[salesman]);
    if (cost == kForbidden) return false;
    travel += cost;
    charges += instance_->rules.charges.of_route(salesman, stops);
    longest = std::max(longest, cost);
  }
  const Cost total = travel + charges;
  const Cost cost = instance_->longest() ? longest + charges : total;
  if (std::pair(cost, total) >= std::pair(cost_, total_)) return false;
  Plan& kept = plan_.emplace(plan);
  // An open route may come with made-up facilities for the legs that it does not travel.
  for (int salesman = 0; salesman < std::ssize(kept.facilities); ++salesman) {
    std::vector<int>& own = kept.facilities[salesman];
    own.resize(instance_->legs_of(salesman, static_cast<int>(kept.routes[salesman].size())));
    if (!own.empty() && instance_->rules.first_leg(salesman) > 0) own.front() = 0;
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

// Returns kForbidden unless the routes keep the counts, and visit what they must.
Cost Incumbent::skip_sum(const Plan& plan) const {
  const Rules& rules = instance_->rules;
  if (plan.routes.size() != instance_->team.size()) return kForbidden;
  std::vector<bool> visited(instance_->cities);
  for (int salesman = 0; salesman < instance_->salesmen(); ++salesman) {
    const auto& route = plan.routes[salesman];
    const auto [least, most] = instance_->team[salesman];
    if (std::ssize(route) < least || std::ssize(route) > most) return kForbidden;
    for (const int city : route) {
      if (city <= kDepot || city >= instance_->cities || visited[city]) return kForbidden;
      visited[city] = true;
    }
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
    for (int leg = instance_->rules.first_leg(salesman); leg < legs; ++leg) {
      const int facility = plan.facilities[salesman][leg];
      if (facility < 0 || facility >= instance_->tables || --left[facility] < 0) return false;
    }
  }
  return true;
}

}  // namespace lexitour
