// Chooses the cutoff for each round of a search, as in iterative deepening.
//
// A low cutoff lets reduced-cost fixing remove most arcs. So a round that finds no plan is cheap,
// and it proves that the cutoff is a lower bound. The first round that finds a plan ends with the
// optimum. Each round should take a few times the work of the one before, so that the early rounds
// cost little and the last does not overshoot the optimum by much.
#pragma once

#include <algorithm>
#include <cmath>

#include "model/instance.hpp"

namespace lexitour::bounds {

class CutoffSchedule {
 public:
  explicit CutoffSchedule(double first_rise) : rise_(first_rise) {}

  // Returns the next cutoff, which is at most `upper_bound`. `work` is the search's work so far.
  Cost next(Cost bound, Cost upper_bound, Work work) {
    const Work last_round = work - round_start_ + 1;
    if (rounds_++ > 1) {
      const double growth = static_cast<double>(last_round) / static_cast<double>(round_before_);
      rise_ *= std::clamp(std::log(kWantedGrowth) / std::log(std::max(growth, 1.01)), 0.5, 2.8);
    }
    round_before_ = last_round;
    round_start_ = work;
    rise_ = std::clamp(rise_, 1.0, static_cast<double>(kLargestSum));
    const bool near = static_cast<double>(upper_bound - bound) <= 1.6 * rise_;
    return near ? upper_bound : std::min<Cost>(upper_bound, bound + std::llround(rise_));
  }

  [[nodiscard]] double rise() const { return rise_; }

 private:
  static constexpr double kWantedGrowth = 3.6;

  double rise_;
  int rounds_ = 0;
  Work round_start_ = 0;
  Work round_before_ = 0;
};

}  // namespace lexitour::bounds
