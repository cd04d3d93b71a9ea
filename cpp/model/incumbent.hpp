// The best plan so far, which the engines share.
#pragma once

#include <optional>
#include <vector>

#include "model/instance.hpp"

namespace lexitour {

struct Plan {
  std::vector<std::vector<int>> routes;      // each salesman's stops
  std::vector<std::vector<int>> facilities;  // one a leg; no entries unless costs are by facility

  static Plan empty(const Instance& instance) {
    using Lists = std::vector<std::vector<int>>;
    const int routes = instance.real_salesmen();
    return {Lists(routes), Lists(instance.facilities() > 0 ? routes : 0)};
  }

  // The dummy's legs are no part of a plan.
  void add_leg(int salesman, int to, int facility) {
    if (salesman == std::ssize(routes)) return;
    if (to != kDepot) routes[salesman].push_back(to);
    if (!facilities.empty()) facilities[salesman].push_back(facility);
  }
};

class Incumbent {
 public:
  explicit Incumbent(const Instance& instance) : instance_(&instance) {}

  // Keeps the plan if it breaks no rule and costs less, or the same with a lower total.
  bool offer(const Plan& plan);
  void take_if_better(const Incumbent& other);

  [[nodiscard]] const std::optional<Plan>& plan() const { return plan_; }
  [[nodiscard]] Cost cost() const { return cost_; }  // kUnbounded without a plan
  [[nodiscard]] Cost longest() const { return longest_; }
  [[nodiscard]] int improvements() const { return improvements_; }

 private:
  [[nodiscard]] Cost skip_sum(const Plan& plan) const;
  [[nodiscard]] bool keeps_facility_limits(const Plan& plan) const;
  // kForbidden if the route takes a forbidden leg, or breaks the rule of a resource.

  const Instance* instance_;
  std::optional<Plan> plan_;
  Cost cost_ = kUnbounded;
  Cost total_ = kUnbounded;
  Cost longest_ = kUnbounded;
  int improvements_ = 0;
};

}  // namespace lexitour
