#include "heuristic/judge.hpp"

#include <cmath>

namespace lexitour::heuristic {
namespace {

// Small, so that a route with slack will go a long way to relieve the dearest one.
constexpr double kSlopeOfSlackRoute = 0.003;
constexpr double kWidth = 20;  // in detours, at a temperature of one detour

constexpr double kWantedShareInCount = 0.4;
constexpr double kRepricing = 0.3;

// Of a stop too many or too few, in detours.
constexpr double kFirstPrice = 2;
constexpr double kLowestPrice = 0.1;
constexpr double kPriceOfKeptCounts = 1000;
constexpr double kHighestPrice = 1e30;  // more than any move can save

}  // namespace

Judge::Judge(const Instance& instance, const Tours& tours, double detour, bool keeps_counts)
    : instance_(&instance),
      tours_(&tours),
      team_(instance.team.data()),
      detour_(detour),
      lowest_price_((keeps_counts ? kPriceOfKeptCounts : kLowestPrice) * detour),
      stop_price_(std::max(lowest_price_, kFirstPrice * detour)),
      fines_(instance, detour),
      has_limits_(instance.rules.has_limits()),
      weighs_routes_(instance.longest() || has_limits_),
      slope_(instance.longest() ? kSlopeOfSlackRoute : 1) {}

void Judge::follow(double temperature) {
  if (!instance_->longest()) return;
  const double width = kWidth * detour_ * std::pow(temperature / detour_, 0.7);
  level_ = std::ranges::max(tours_->workloads(), {}, &Workload::cost).cost - width;
  curve_ = (1 - slope_) / (2 * width);
  if (!instance_->rules.has_skips()) return;
  // To skip a city is as bad as to add its skip cost to every route.
  skip_weight_ = 0;
  for (const Workload& workload : tours_->workloads()) {
    skip_weight_ += slope_ + 2 * curve_ * std::max(0.0, workload.cost - level_);
  }
}

void Judge::reprice(double share_in_count) {
  stop_price_ *= 1 + kRepricing * (kWantedShareInCount - share_in_count);
  const bool fined = fines_.temper() == Temper::kPatient;
  stop_price_ = std::clamp(stop_price_, lowest_price_, fined ? lowest_price_ : kHighestPrice);
}

}  // namespace lexitour::heuristic
