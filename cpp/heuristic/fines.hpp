// What the annealing charges a route for passing its capacity or max_cost.
//
// Each limit has its own rate, which rises while the limit is passed and otherwise sinks slowly.
// So an excess that sticks is pushed on to other routes, until one has room for it.
// But where all limits are tight, all rates would soar and freeze the routes. That takes patience.
#pragma once

#include <algorithm>
#include <cstdint>
#include <span>
#include <vector>

#include "heuristic/tours.hpp"

namespace lexitour::heuristic {

enum class Temper : std::uint8_t {
  kStrict,   // dearer than any detour, for a first plan at once where limits are loose
  kQuick,    // about one route is past its limit at any time
  kPatient,  // many routes are early in a cycle, and fewer as it goes on; counts are fined too
};

class Fines {
 public:
  Fines(const Instance& instance, double detour);

  [[nodiscard]] double of(int salesman, const Workload& workload) const {
    const Limits& own = limits_[salesman];
    const auto& [cost, stops, load] = workload;
    const double fine = own.cost_rate * std::max(0.0, cost - own.max_cost) +
                        own.load_rate * static_cast<double>(std::max(Cost{0}, load - own.capacity));
    return temper_ == Temper::kPatient ? fine + own.stop_rate * own.stops.missed_by(stops) : fine;
  }

  [[nodiscard]] Temper temper() const { return temper_; }

  void reset(Temper temper);
  // `sweeps` is the number of moves since the last call, for each city. `progress` is the cycle's.
  void adapt(std::span<const Workload> workloads, double sweeps, double progress);

 private:
  struct Limits {
    double max_cost;
    double cost_rate;
    Cost capacity;
    double load_rate;
    StopRange stops;
    double stop_rate;
  };

  const Instance* instance_;
  double detour_;
  double load_unit_;  // the rate of one detour for the load of a typical stop
  std::vector<Limits> limits_;
  Temper temper_ = Temper::kStrict;
  double progress_ = 0;
};

}  // namespace lexitour::heuristic
