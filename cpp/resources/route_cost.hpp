// A route must not cost more than its salesman's limit. Staying home costs 0.
#pragma once

#include <algorithm>
#include <cmath>
#include <utility>
#include <vector>

#include "model/require.hpp"
#include "resources/resource.hpp"

namespace lexitour {

class RouteCostResource : public ResourceDefaults {
 public:
  using Segment = Cost;
  static constexpr Tracking kTracking = Tracking::kCost;

  RouteCostResource() = default;
  // By salesman, with kUnbounded for no limit.
  explicit RouteCostResource(std::vector<Cost> limits) : limits_(std::move(limits)) {
    if (std::ranges::all_of(limits_, [](Cost limit) { return limit >= kUnbounded; })) {
      limits_.clear();
    }
  }
  // With no limit above `most`, in a team of this size.
  [[nodiscard]] RouteCostResource capped(Cost most, int salesmen) const {
    std::vector<Cost> limits(salesmen);
    for (int salesman = 0; salesman < salesmen; ++salesman) {
      limits[salesman] = std::min(most, limit(salesman));
    }
    return RouteCostResource(std::move(limits));
  }

  [[nodiscard]] bool in_use() const { return !limits_.empty(); }
  void validate(int /*cities*/, int salesmen) const {
    require(std::ssize(limits_) == salesmen, "each salesman needs a limit");
  }

  [[nodiscard]] Cost limit(int salesman) const { return in_use() ? limits_[salesman] : kUnbounded; }

  // These two take the heuristic's running sum. That drifts, so a route at its limit is let
  // through, and the incumbent checks it exactly.
  [[nodiscard]] double excess(int salesman, double cost) const {
    return std::max(0.0, cost - static_cast<double>(limits_[salesman]));
  }
  [[nodiscard]] bool is_broken(int salesman, double cost) const {
    return excess(salesman, cost - 1e-11 * std::abs(cost)) > 0;
  }

  static Cost at_start(int /*salesman*/) { return 0; }
  static Cost at_end(int /*salesman*/) { return 0; }
  static Cost append(Cost head, const Leg& leg) { return head + leg.cost; }
  static Cost prepend(const Leg& leg, Cost tail) { return leg.cost + tail; }
  [[nodiscard]] double excess(Cost head, const Leg& leg, Cost tail) const {
    return static_cast<double>(std::max(Cost{0}, head + leg.cost + tail - limits_[leg.salesman]));
  }
  [[nodiscard]] bool dominates(int salesman, Cost one, Cost other) const {
    return one <= other || limits_[salesman] >= kUnbounded;
  }
  static Cost best_of(Cost one, Cost other) { return std::min(one, other); }

  // It sees only the sum, and the engines check for themselves where costs allow a shortcut.
  static Properties properties() { return {.reversible = true, .order_free = true}; }
  static bool interchangeable(int /*city*/, int /*other*/) { return true; }
  [[nodiscard]] Cost vehicle_key(int salesman) const { return limits_[salesman]; }
  [[nodiscard]] std::vector<Consumption> consumptions(int salesman, int cities,
                                                      std::span<const Leg> legs) const {
    return {Consumption::up_to(limits_[salesman], cities, legs,
                               [](const Leg& leg) { return leg.cost; })};
  }
  static bool consumptions_suffice() { return true; }

 private:
  std::vector<Cost> limits_;
};

}  // namespace lexitour
