// Chooses the cutoff of each round. The labels of a round grow about as a power of the cutoff's
// distance from the first bound, and each round should have a few times as many as the last. Then
// the early rounds cost little, and the last does not overshoot the optimum by much.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>

#include "model/cost.hpp"

namespace lexitour::subsets {

class Cutoffs {
 public:
  Cutoffs(Cost first_bound, double first_rise) : base_(first_bound), rise_(first_rise) {}

  // It is above the bound, and at most the upper bound.
  [[nodiscard]] Cost next(Cost bound, Cost upper_bound) const {
    if (static_cast<double>(upper_bound - base_) <= stretch_ * rise_) return upper_bound;
    return std::clamp<Cost>(base_ + std::llround(rise_), bound + 1, upper_bound);
  }

  // After a round without a plan.
  void learn(Cost cutoff, std::size_t label_count) {
    const auto rise = static_cast<double>(cutoff - base_);
    const double labels = std::max(kFewLabels, static_cast<double>(label_count));
    double power = kUsualPower;
    if (rise > last_rise_ && last_rise_ > 0) {
      power = std::max(kLeastPower, std::log(labels / last_labels_) / std::log(rise / last_rise_));
    }
    // A steep growth mostly gets steeper, and a flat one is near its end.
    power = std::pow(power, kSteepening);
    // Labels may stay few for long, as when a city must be left out at a huge cost.
    most_step_ = labels > last_labels_ ? kMostStep : kMostStep * std::sqrt(most_step_);
    const double growth = std::max(kWantedGrowth, kCheapLabels / labels);
    rise_ = rise * std::min(most_step_, std::pow(growth, 1 / power));
    stretch_ = std::min(kMostStretch, std::pow(kGrowthToEnd, 1 / power));
    last_rise_ = rise;
    last_labels_ = labels;
  }

  // After a round that ran out of memory.
  void retreat(Cost bound, Cost cutoff) {
    rise_ = static_cast<double>(bound - base_) + kRetreat * static_cast<double>(cutoff - bound);
    stretch_ = 1;
  }

 private:
  static constexpr double kWantedGrowth = 5;
  // A round may be so much larger again if it reaches the upper bound.
  static constexpr double kGrowthToEnd = 3;
  static constexpr double kMostStretch = 2.5;
  static constexpr double kMostStep = 3;
  static constexpr double kUsualPower = 1.5;
  static constexpr double kSteepening = 1.3;
  static constexpr double kLeastPower = 0.1;
  static constexpr double kFewLabels = 100;
  // So many take less work than the bounds of their round.
  static constexpr double kCheapLabels = 50'000;
  static constexpr double kRetreat = 0.4;

  Cost base_;
  double rise_;
  double stretch_ = kMostStretch;
  double most_step_ = kMostStep;
  double last_rise_ = 0;
  double last_labels_ = kFewLabels;
};

}  // namespace lexitour::subsets
