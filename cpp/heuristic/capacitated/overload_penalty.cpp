#include "heuristic/capacitated/overload_penalty.hpp"

#include <algorithm>
#include <cmath>

namespace lexitour::heuristic::capacitated {
namespace {

constexpr double kCurve = 0.5;  // for each typical stop too many

// Of the weight, in its unit.
constexpr double kFirstWeight = 30;
constexpr double kLowestWeight = 0.1;
constexpr double kHighestWeight = 1e9;

// Overloaded routes, on average.
constexpr double kWantedAtFirst = 1;
constexpr double kWantedAtLast = 0.4;
constexpr double kEndOfTolerance = 0.96;  // in a cycle

// Of the logarithm of the weight.
constexpr double kStep = 0.009;
constexpr double kMostStepsUp = 2;
constexpr double kStepAtEnd = 0.05;

}  // namespace

OverloadPenalty::OverloadPenalty(const Problem& problem)
    : limit_(problem.vehicle().limit),
      curve_(kCurve / problem.vehicle().mean_load),
      unit_(problem.typical_detour() / problem.vehicle().mean_load),
      usual_weight_(kFirstWeight * unit_),
      weight_(usual_weight_) {}

void OverloadPenalty::adapt(int overloaded, double progress) {
  const auto moved = [&](double weight, double step) {
    return std::clamp(weight * std::exp(step), kLowestWeight * unit_, kHighestWeight * unit_);
  };
  if (progress < kEndOfTolerance) {
    const double wanted = std::lerp(kWantedAtFirst, kWantedAtLast, progress);
    weight_ = usual_weight_ =
        moved(usual_weight_, kStep * std::min(kMostStepsUp, overloaded / wanted - 1));
  } else if (overloaded > 0) {
    weight_ = moved(weight_, kStepAtEnd);
  }
}

}  // namespace lexitour::heuristic::capacitated
