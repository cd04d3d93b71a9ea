// The temperature. It falls in cycles of growing length, so it needs no time limit. Once it is
// told of one, the cycles that would come near it are fitted to end there.
//
// A long cycle settles the shape of the routes. A reheating phase of short, mild cycles follows.
// Each of those does better in some regions, which the partition crossover keeps.
#pragma once

#include <algorithm>
#include <limits>
#include <optional>
#include <utility>

#include "heuristic/parameters.hpp"
#include "model/random.hpp"

namespace lexitour::heuristic {

class Cooling {
 public:
  Cooling(int cities, double detour, Parameters parameters);

  [[nodiscard]] bool cycle_is_over() const { return progress_ >= 1 && !last_; }
  [[nodiscard]] double progress() const { return progress_; }                    // of the cycle
  [[nodiscard]] double length() const { return std::min(length_, work_left_); }  // in work
  // The same, but that the last cycle takes all the work that is left.
  [[nodiscard]] double expected_length() const { return last_ ? work_left_ : length(); }
  [[nodiscard]] bool is_mild() const { return is_mild_; }
  [[nodiscard]] double temperature() const;
  // Of the work for mild cycles. It is zero if a long cycle is next.
  [[nodiscard]] double share_of_reheating_left() const;

  // Mild cycles are of no use without a plan.
  void start_cycle(bool has_plan, Random& random);
  // From now on, and in this long cycle too.
  void use_temperatures_of(const Parameters& parameters);
  // The rate of the work since the first call tells how much the time left is worth.
  void expect(double now, double left);
  void spend(Work work);

 private:
  void start_long_cycle(bool has_plan);
  void start_mild_cycle(Random& random);

  static constexpr double kEndless = std::numeric_limits<double>::infinity();

  Parameters parameters_;
  int cities_;
  double detour_;
  double heat_ = 1;
  double progress_ = 1;
  double first_temperature_ = 1;
  bool is_mild_ = false;
  bool last_ = false;

  // In work.
  double long_length_;
  double length_ = 0;
  double reheating_ = 0;
  double end_of_reheating_ = 0;
  double spent_ = 0;
  double work_left_ = kEndless;
  std::optional<std::pair<double, double>> first_look_;  // the time, and the work by then
};

}  // namespace lexitour::heuristic
