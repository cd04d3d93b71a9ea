#include "model/incumbent.hpp"

#include <algorithm>
#include <utility>

namespace lexitour {

bool Incumbent::offer(const Plan& plan) {
  if (!keeps_counts(plan) || !keeps_facility_limits(plan)) return false;
  Cost total = 0;
  Cost longest = -kUnbounded;
  for (int salesman = 0; salesman < instance_->salesmen(); ++salesman) {
    const Cost cost = route_cost(plan, salesman);
    if (cost == kForbidden || cost > instance_->route_cap) return false;
    total += cost;
    longest = std::max(longest, cost);
  }
  const Cost cost = instance_->longest() ? longest : total;
  if (std::pair(cost, total) >= std::pair(cost_, total_)) return false;
  plan_ = plan;
  cost_ = cost;
  total_ = total;
  ++improvements_;
  return true;
}

void Incumbent::take_if_better(const Incumbent& other) {
  if (std::pair(other.cost_, other.total_) >= std::pair(cost_, total_)) return;
  plan_ = other.plan_;
  cost_ = other.cost_;
  total_ = other.total_;
  ++improvements_;
}

bool Incumbent::keeps_counts(const Plan& plan) const {
  if (plan.routes.size() != instance_->team.size()) return false;
  std::vector<bool> visited(instance_->cities);
  int stops = 0;
  for (int salesman = 0; salesman < instance_->salesmen(); ++salesman) {
    const auto& route = plan.routes[salesman];
    const auto [least, most] = instance_->team[salesman];
    if (std::ssize(route) < least || std::ssize(route) > most) return false;
    for (const int city : route) {
      if (city <= kDepot || city >= instance_->cities || visited[city]) return false;
      visited[city] = true;
      ++stops;
    }
  }
  return stops == instance_->cities - 1;
}

bool Incumbent::keeps_facility_limits(const Plan& plan) const {
  if (instance_->by != CostKind::kFacility) return true;
  if (plan.facilities.size() != plan.routes.size()) return false;
  std::vector<int> left = instance_->facility_limits;
  for (int salesman = 0; salesman < instance_->salesmen(); ++salesman) {
    const auto stops = plan.routes[salesman].size();
    if (plan.facilities[salesman].size() != (stops == 0 ? 0 : stops + 1)) return false;
    for (const int facility : plan.facilities[salesman]) {
      if (facility < 0 || facility >= instance_->tables || --left[facility] < 0) return false;
    }
  }
  return true;
}

Cost Incumbent::route_cost(const Plan& plan, int salesman) const {
  const auto& route = plan.routes[salesman];
  if (route.empty()) return 0;
  const int stops = static_cast<int>(route.size());
  Cost sum = 0;
  for (int leg = 0; leg <= stops; ++leg) {
    const int table = instance_->by == CostKind::kFacility ? plan.facilities[salesman][leg]
                                                           : instance_->table_of(salesman, leg);
    const Cost cost = instance_->leg(table, leg == 0 ? kDepot : route[leg - 1],
                                     leg == stops ? kDepot : route[leg]);
    if (cost == kForbidden) return kForbidden;
    sum += cost;
  }
  return sum;
}

}  // namespace lexitour
