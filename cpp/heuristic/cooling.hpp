// The temperature. It falls in cycles of growing length, so it needs no time limit. Once it is
// told of one, the cycle that would come near it is fitted to end there.
#pragma once

#include <algorithm>
#include <cmath>
#include <limits>
#include <optional>
#include <utility>

#include "heuristic/tactics.hpp"

namespace lexitour::heuristic {

class Cooling {
 public:
  Cooling(int cities, double detour, Tactics tactics)
      : tactics_(tactics), cities_(cities), detour_(detour), length_(kFirstWorkPerCity * cities) {}

  [[nodiscard]] bool cycle_is_over() const { return progress_ >= 1 && !last_; }
  [[nodiscard]] double progress() const { return progress_; }  // of the cycle
  [[nodiscard]] double temperature() const {
    const double quench = std::max(0.0, progress_ - (1 - kShareOfQuench)) / kShareOfQuench;
    return detour_ * first_heat_ * std::pow(kLastHeat / first_heat_, progress_) *
           std::pow(kQuench, quench);
  }

  void start_cycle() {
    length_ = std::min(length_ * kGrowth, tactics_.longest_cycle);
    progress_ = 0;
    last_ = last_ || kGrowth * length_ > work_left_;
    // A short cycle has no time to recover from much heat.
    const double work_per_city = (last_ ? std::max(0.0, work_left_) : length_) / cities_;
    first_heat_ = std::clamp(tactics_.first_heat * std::pow(work_per_city / 1e6, 0.3),
                             2 * kLastHeat, kHighestHeat);
  }

  // The pace of the work since the first call tells how much the time left is worth.
  void expect(double now, double left) {
    if (!first_look_) first_look_ = {now, spent_};
    const auto [then, spent_then] = *first_look_;
    if (spent_ > spent_then && now > then) work_left_ = left * (spent_ - spent_then) / (now - then);
  }

  void spend(Work work) {
    const auto spent = static_cast<double>(work);
    last_ = last_ || (1 - progress_) * length_ > work_left_;
    spent_ += spent;
    progress_ +=
        last_ ? (1 - progress_) * spent / std::max(work_left_, 2 * spent) : spent / length_;
    work_left_ -= spent;
  }

 private:
  static constexpr double kGrowth = 4;
  static constexpr double kFirstWorkPerCity = 500;

  // In detours.
  static constexpr double kHighestHeat = 3;
  static constexpr double kLastHeat = 0.04;

  // At the end the heat falls by this further factor, to shake out the last small detours.
  static constexpr double kQuench = 0.02;
  static constexpr double kShareOfQuench = 0.25;

  Tactics tactics_;
  int cities_;
  double detour_;
  double length_;  // in work
  double progress_ = 1;
  double first_heat_ = 1;
  double work_left_ = std::numeric_limits<double>::infinity();
  double spent_ = 0;
  std::optional<std::pair<double, double>> first_look_;  // the time, and the work by then
  bool last_ = false;
};

}  // namespace lexitour::heuristic
