#include "heuristic/cost_evaluator.hpp"

#include <cmath>

#include "resources/route_walk.hpp"

namespace lexitour::heuristic {
namespace {

// Small, so that a route with slack will go a long way to relieve the dearest one.
constexpr double kSlopeOfSlackRoute = 0.003;
constexpr double kWidth = 20;  // in detours, at a temperature of one detour

constexpr double kWantedShareInCount = 0.4;
constexpr double kAdaptation = 0.3;
// Of a stop too many or too few, in detours.
constexpr double kFirstStopWeight = 2;
constexpr double kLowestStopWeight = 0.1;
constexpr double kWeightOfKeptCounts = 1000;
constexpr double kHighestStopWeight = 1e30;  // more than any move can save

}  // namespace

CostEvaluator::CostEvaluator(const Instance& instance, const ArcCosts& arc_costs, double detour,
                             bool keeps_counts)
    : instance_(&instance),
      resources_(&instance.rules.resources),
      arc_costs_(&arc_costs),
      team_(instance.team.data()),
      detour_(detour),
      lowest_stop_weight_((keeps_counts ? kWeightOfKeptCounts : kLowestStopWeight) * detour),
      stop_weight_(std::max(lowest_stop_weight_, kFirstStopWeight * detour)),
      penalties_(instance, detour),
      has_resources_(resources_->in_use()),
      has_leasts_(resources_->has_leasts()),
      has_charges_(instance.rules.charges.in_use()),
      weighs_routes_(instance.longest() || has_resources_),
      slope_(instance.longest() ? kSlopeOfSlackRoute : 1) {}

RouteTotals CostEvaluator::totals_of(int salesman, std::span<const int> stops) const {
  RouteTotals totals;
  RouteWalk<OrderDependent> walk(*resources_, salesman);
  const auto go = [&](int city) {
    totals.cost += (*arc_costs_)(salesman, totals.stops, walk.here(), city);
    walk.go(city, arc_costs_->leg(salesman, totals.stops, walk.here(), city).cost);
  };
  for (const int city : stops) {
    go(city);
    ++totals.stops;
    totals.sums = totals.sums + resources_->at_stop(city);
  }
  go(kDepot);
  totals.order_excess = walk.excess();
  totals.charges = instance_->rules.charges.of_route(salesman, stops);
  return totals;
}

void CostEvaluator::follow(std::span<const RouteTotals> routes, double temperature) {
  if (!instance_->longest()) return;
  const double width = kWidth * detour_ * std::pow(temperature / detour_, 0.7);
  level_ = std::ranges::max(routes, {}, &RouteTotals::cost).cost - width;
  curve_ = (1 - slope_) / (2 * width);
  if (!instance_->rules.has_skips() && !has_charges_) return;
  // A charge is as bad as that much more on every route.
  charge_weight_ = 0;
  for (const RouteTotals& totals : routes) {
    charge_weight_ += slope_ + 2 * curve_ * std::max(0.0, totals.cost - level_);
  }
}

void CostEvaluator::adapt_stop_weight(double share_in_count) {
  stop_weight_ *= 1 + kAdaptation * (kWantedShareInCount - share_in_count);
  const bool has_own_weights = penalties_.policy() == PenaltyPolicy::kGradual;
  stop_weight_ = std::clamp(stop_weight_, lowest_stop_weight_,
                            has_own_weights ? lowest_stop_weight_ : kHighestStopWeight);
}

}  // namespace lexitour::heuristic
