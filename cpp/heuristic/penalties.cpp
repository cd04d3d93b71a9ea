#include "heuristic/penalties.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

namespace lexitour::heuristic {
namespace {

// Of a weight, in its unit.
constexpr double kFirstAdaptiveWeight = 5;
constexpr double kFirstGradualWeight = 1;
constexpr double kStrictWeight = 1e6;
constexpr double kLowestWeight = 0.1;
constexpr double kHighestWeight = 1e30;

// Of the logarithm of a weight.
constexpr double kRiseInSweep = 1;
constexpr double kGradualRiseInSweep = 0.5;
constexpr double kLeastRiseInCycle = 20;
constexpr double kSlowRiseInCycle = 3;

// Routes past their limit, at any time.
constexpr double kWantedExcesses = 0.7;
constexpr double kFirstOddsOfExcess = 0.05;
constexpr double kEndOfTolerance = 0.75;  // in a cycle

double first_weight(PenaltyPolicy policy) {
  if (policy == PenaltyPolicy::kStrict || policy == PenaltyPolicy::kHard) return kStrictWeight;
  return policy == PenaltyPolicy::kGradual ? kFirstGradualWeight : kFirstAdaptiveWeight;
}

}  // namespace

Penalties::Penalties(const Instance& instance, double detour)
    : instance_(&instance), resources_(&instance.rules.resources) {
  units_.of_stops = detour;
  resources_->for_each([&](const auto& resource) {
    figure_of(resource, units_.of_resources) = resource.unit_penalty(detour);
  });
  reset(PenaltyPolicy::kStrict);
}

void Penalties::reset(PenaltyPolicy policy) {
  if (!resources_->in_use()) return;
  policy_ = policy;
  Weights first = units_;
  first.of_stops *= first_weight(policy);
  resources_->for_each([&](const auto& resource) {
    figure_of(resource, first.of_resources) *= first_weight(policy);
  });
  weights_.assign(instance_->salesmen(), first);
}

void Penalties::adapt(std::span<const RouteTotals> routes, double sweeps, double progress) {
  if (weights_.empty()) return;
  const auto in_use = std::ranges::count_if(routes, &RouteTotals::stops);
  const bool gradual = policy_ == PenaltyPolicy::kGradual;
  double odds = kWantedExcesses / static_cast<double>(in_use + 1);
  double step = (gradual ? kGradualRiseInSweep : kRiseInSweep) * std::min(sweeps, 0.25);
  if (gradual) {
    odds += kFirstOddsOfExcess * std::max(0.0, 1 - progress / kEndOfTolerance);
    const double gone = progress - std::exchange(progress_, progress);
    // Routes must change hands to suit the shifts, which they do only while lateness is cheap.
    const bool is_slow = resources_->in_use<OrderDependent>() && progress < kEndOfTolerance;
    step =
        is_slow ? std::max(0.0, kSlowRiseInCycle * gone) : std::max(step, kLeastRiseInCycle * gone);
  }
  const double rise = std::exp(step);
  const double fall = std::exp(-step * odds);
  const double lowest = policy_ == PenaltyPolicy::kHard ? kStrictWeight : kLowestWeight;
  const auto adjust = [&](double& weight, bool broken, double unit) {
    weight = std::clamp(weight * (broken ? rise : fall), lowest * unit, kHighestWeight * unit);
  };
  for (int salesman = 0; salesman < std::ssize(weights_); ++salesman) {
    const RouteTotals& totals = routes[salesman];
    Weights& own = weights_[salesman];
    adjust(own.of_stops, instance_->team[salesman].missed_by(totals.stops) > 0, units_.of_stops);
    if (totals.stops == 0) continue;
    resources_->for_each([&](const auto& resource) {
      adjust(figure_of(resource, own.of_resources), is_broken(resource, salesman, totals),
             figure_of(resource, units_.of_resources));
    });
  }
}

}  // namespace lexitour::heuristic
