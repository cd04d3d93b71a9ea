// What the annealing charges a route for breaking the rule of a resource.
//
// Each salesman has a weight for each resource, which rises while he breaks its rule and otherwise
// sinks slowly. So an excess that sticks is pushed on to other routes, until one has room for it.
// But where all limits are tight, all weights would soar and freeze the routes, so there they start
// low and rise gradually.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "heuristic/route_totals.hpp"
#include "model/instance.hpp"

namespace lexitour::heuristic {

enum class PenaltyPolicy : std::uint8_t {
  kStrict,    // dearer than any detour, for a first plan at once where limits are loose
  kHard,      // the same, and it never sinks
  kAdaptive,  // about one route is past its limit at any time
  kGradual,   // many routes are early in a cycle, and fewer as it goes on; counts get a weight too
};

template <class R>
double shortfall_of(const R& resource, int salesman, const RouteTotals& totals) {
  if constexpr (R::kMayHaveLeasts) {
    return resource.shortfall(salesman, figure_of(resource, totals.sums), totals.stops > 0);
  } else {
    return 0;
  }
}

// With any shortfall.
template <class R>
double excess_of(const R& resource, int salesman, const RouteTotals& totals) {
  if constexpr (R::kTracking == Tracking::kCost) {
    return resource.excess(salesman, totals.cost);
  } else if constexpr (R::kMayHaveLeasts) {
    return resource.excess(salesman, figure_of(resource, totals.sums)) +
           shortfall_of(resource, salesman, totals);
  } else if constexpr (R::kTracking == Tracking::kSum) {
    return resource.excess(salesman, figure_of(resource, totals.sums));
  } else {
    return figure_of(resource, totals.order_excess);
  }
}

template <class R>
bool is_broken(const R& resource, int salesman, const RouteTotals& totals) {
  if constexpr (R::kTracking == Tracking::kCost) {
    return resource.is_broken(salesman, totals.cost);
  } else {
    return excess_of(resource, salesman, totals) > 0;
  }
}

class Penalties {
 public:
  Penalties(const Instance& instance, double detour);

  // For all but the resources that depend on order.
  [[nodiscard]] double of_sums(int salesman, const RouteTotals& totals) const {
    const Weights& own = weights_[salesman];
    double penalty = 0;
    const auto add = [&](const auto& resource) {
      penalty += figure_of(resource, own.of_resources) * excess_of(resource, salesman, totals);
    };
    resources_->for_each<Tracked<Tracking::kCost>>(add);
    resources_->for_each<Additive>(add);
    if (policy_ != PenaltyPolicy::kGradual) return penalty;
    return penalty + own.of_stops * instance_->team[salesman].missed_by(totals.stops);
  }
  [[nodiscard]] double of_order(int salesman, const OrderExcess& excess) const {
    double penalty = 0;
    resources_->for_each<OrderDependent>([&](const auto& resource) {
      penalty += figure_of(resource, weights_[salesman].of_resources) * figure_of(resource, excess);
    });
    return penalty;
  }

  [[nodiscard]] PenaltyPolicy policy() const { return policy_; }
  [[nodiscard]] bool is_strict() const {
    return policy_ == PenaltyPolicy::kStrict || policy_ == PenaltyPolicy::kHard;
  }
  void reset(PenaltyPolicy policy);
  // `sweeps` is the number of moves since the last call, for each city. `progress` is the cycle's.
  void adapt(std::span<const RouteTotals> routes, double sweeps, double progress);

 private:
  struct Weights {
    Resources::Amounts<> of_resources;
    double of_stops = 0;
  };

  const Instance* instance_;
  const Resources* resources_;
  Weights units_;  // at which a typical stop too many costs one detour
  std::vector<Weights> weights_;
  PenaltyPolicy policy_ = PenaltyPolicy::kStrict;
  double progress_ = 0;
};

}  // namespace lexitour::heuristic
