#include "heuristic/cooling.hpp"

#include <algorithm>
#include <cmath>

namespace lexitour::heuristic {
namespace {

constexpr double kGrowth = 4;
constexpr double kFirstWorkPerCity = 500;

// In detours.
constexpr double kLeastMildTemperature = 0.4;
constexpr double kMostMildTemperature = 2;

// At the end the temperature falls by this further factor, to shake out the last small detours.
constexpr double kQuench = 0.02;

// The more cities there are, the longer it takes each to settle.
constexpr double kWorkToSettleForPairOfCities = 1'000;
constexpr double kLeastWorkToSettlePerCity = 200'000;
constexpr double kMildCyclesInReheating = 150;

}  // namespace

Cooling::Cooling(int cities, double detour, Parameters parameters)
    : parameters_(parameters),
      cities_(cities),
      detour_(detour),
      long_length_(kFirstWorkPerCity * cities) {}

double Cooling::temperature() const {
  const double share = parameters_.share_of_quench;
  const double quench = std::max(0.0, progress_ - (1 - share)) / share;
  return heat_ * detour_ * first_temperature_ *
         std::pow(parameters_.last_temperature / first_temperature_, progress_) *
         std::pow(kQuench, quench);
}

double Cooling::share_of_reheating_left() const {
  if (reheating_ == 0) return 0;
  return std::clamp(std::min(end_of_reheating_ - spent_, work_left_) / reheating_, 0.0, 1.0);
}

void Cooling::start_cycle(bool has_plan, Random& random) {
  progress_ = 0;
  heat_ = has_plan ? parameters_.heat : parameters_.heat_without_plan;
  is_mild_ = share_of_reheating_left() > 0;
  if (is_mild_) {
    start_mild_cycle(random);
  } else {
    start_long_cycle(has_plan);
  }
}

void Cooling::start_long_cycle(bool has_plan) {
  length_ = long_length_ = std::min(long_length_ * kGrowth, parameters_.longest_cycle);
  const bool is_final = parameters_.last_cycle_factor * length_ > work_left_;
  const double work = is_final ? std::max(0.0, work_left_) : length_;
  const double spare =
      work - cities_ * std::max(kLeastWorkToSettlePerCity, kWorkToSettleForPairOfCities * cities_);
  const bool reheats =
      has_plan && parameters_.recombines && spare > parameters_.shortest_mild_cycle * cities_;
  reheating_ = reheats ? parameters_.share_of_reheating * spare : 0;
  end_of_reheating_ = is_final ? kEndless : spent_ + work;
  last_ = is_final && !reheats;
  if (reheats) length_ = work - reheating_;
  // A short cycle has no time to recover from much heat.
  first_temperature_ =
      std::clamp(parameters_.first_temperature * std::pow((work - reheating_) / cities_ / 1e6, 0.3),
                 2 * parameters_.last_temperature, parameters_.highest_temperature);
}

void Cooling::start_mild_cycle(Random& random) {
  length_ =
      std::max(reheating_ / kMildCyclesInReheating, parameters_.shortest_mild_cycle * cities_);
  first_temperature_ = parameters_.mild_heat * kLeastMildTemperature *
                       std::pow(kMostMildTemperature / kLeastMildTemperature, random.share());
}

void Cooling::use_temperatures_of(const Parameters& parameters) {
  heat_ = parameters_.heat = parameters.heat;
  first_temperature_ = parameters_.highest_temperature = parameters.highest_temperature;
  parameters_.last_temperature = parameters.last_temperature;
  parameters_.share_of_quench = parameters.share_of_quench;
}

void Cooling::expect(double now, double left) {
  if (!first_look_) first_look_ = {now, spent_};
  const auto [then, spent_then] = *first_look_;
  if (spent_ > spent_then && now > then) work_left_ = left * (spent_ - spent_then) / (now - then);
}

void Cooling::spend(Work work) {
  const auto spent = static_cast<double>(work);
  last_ = last_ || (1 - progress_) * length_ > work_left_;
  spent_ += spent;
  progress_ += last_ ? (1 - progress_) * spent / std::max(work_left_, 2 * spent) : spent / length_;
  work_left_ -= spent;
}

}  // namespace lexitour::heuristic
