// Chooses the trial value for each round of a search.
//
// A low trial value leaves few letters, so a round that finds no plan is cheap, and it raises the
// bound to that value. The first round that finds a plan ends with the optimum. Each round should
// take a few times the work of the last, so that the earlier ones cost little and the last one
// does not overshoot by much.
#pragma once

#include <algorithm>
#include <cmath>

#include "model/instance.hpp"

namespace lexitour::exact {

class TrialRamp {
 public:
  explicit TrialRamp(double first_rise) : rise_(first_rise) {}

  // `work` is the search's own so far. No trial value above `highest` is of use.
  Cost next(Cost bound, Cost highest, Work work) {
    const Work last_round = work - round_start_ + 1;
    if (rounds_++ > 1) {
      const double growth = static_cast<double>(last_round) / static_cast<double>(round_before_);
      rise_ *= std::clamp(std::log(kWantedGrowth) / std::log(std::max(growth, 1.01)), 0.5, 2.8);
    }
    round_before_ = last_round;
    round_start_ = work;
    rise_ = std::clamp(rise_, 1.0, static_cast<double>(kLargestSum));
    const bool near = static_cast<double>(highest - bound) <= 1.6 * rise_;
    return near ? highest : std::min<Cost>(highest, bound + std::llround(rise_));
  }

  [[nodiscard]] double rise() const { return rise_; }

 private:
  static constexpr double kWantedGrowth = 3.6;

  double rise_;
  int rounds_ = 0;
  Work round_start_ = 0;
  Work round_before_ = 0;
};

}  // namespace lexitour::exact
