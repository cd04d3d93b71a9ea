#include "heuristic/fines.hpp"

#include <cmath>
#include <utility>

namespace lexitour::heuristic {
namespace {

// In cost for cost, and in detours for a typical stop.
constexpr double kFirstRate = 5;
constexpr double kFirstPatientRate = 1;
constexpr double kStrictRate = 1e6;
constexpr double kLowestRate = 0.1;
constexpr double kHighestRate = 1e30;

// Of the logarithm of a rate.
constexpr double kRiseInSweep = 1;
constexpr double kPatientRiseInSweep = 0.5;
constexpr double kLeastRiseInCycle = 20;

// Routes past their limit, at any time.
constexpr double kWantedExcesses = 0.7;
constexpr double kFirstOddsOfExcess = 0.05;
constexpr double kEndOfPatience = 0.75;  // in a cycle

}  // namespace

Fines::Fines(const Instance& instance, double detour)
    : instance_(&instance), detour_(detour), load_unit_(detour / instance.rules.mean_demand) {
  reset(Temper::kStrict);
}

void Fines::reset(Temper temper) {
  if (!instance_->rules.has_limits()) return;
  temper_ = temper;
  limits_.clear();
  double rate = temper == Temper::kPatient ? kFirstPatientRate : kFirstRate;
  if (temper == Temper::kStrict) rate = kStrictRate;
  for (int salesman = 0; salesman < instance_->salesmen(); ++salesman) {
    const Terms& terms = instance_->rules.terms[salesman];
    limits_.push_back({static_cast<double>(terms.max_cost), rate, terms.capacity, rate * load_unit_,
                       instance_->team[salesman], rate * detour_});
  }
}

void Fines::adapt(std::span<const Workload> workloads, double sweeps, double progress) {
  if (limits_.empty()) return;
  const auto routes = std::ranges::count_if(workloads, &Workload::stops);
  const bool patient = temper_ == Temper::kPatient;
  double odds = kWantedExcesses / static_cast<double>(routes + 1);
  double step = (patient ? kPatientRiseInSweep : kRiseInSweep) * std::min(sweeps, 0.25);
  if (patient) {
    odds += kFirstOddsOfExcess * std::max(0.0, 1 - progress / kEndOfPatience);
    step = std::max(step, kLeastRiseInCycle * (progress - std::exchange(progress_, progress)));
  }
  const double rise = std::exp(step);
  const double fall = std::exp(-step * odds);
  const auto adapted = [&](double rate, bool passed, double unit) {
    return std::clamp(rate * (passed ? rise : fall), kLowestRate * unit, kHighestRate * unit);
  };
  for (std::size_t salesman = 0; salesman < limits_.size(); ++salesman) {
    const Terms& terms = instance_->rules.terms[salesman];
    const Workload& workload = workloads[salesman];
    Limits& own = limits_[salesman];
    own.stop_rate = adapted(own.stop_rate, own.stops.missed_by(workload.stops) > 0, detour_);
    if (workload.stops == 0) continue;
    own.cost_rate = adapted(own.cost_rate, workload.is_too_dear(terms), 1);
    own.load_rate = adapted(own.load_rate, workload.is_too_heavy(terms), load_unit_);
  }
}

}  // namespace lexitour::heuristic
