// The annealing for a large plan with many routes. All threads work on one plan, at one
// temperature, and each has a region of it. After each round the regions are joined and drawn anew.
#pragma once

#include <cstdint>
#include <deque>

#include "heuristic/cooling.hpp"
#include "heuristic/regions/region_search.hpp"
#include "model/incumbent.hpp"

namespace lexitour::heuristic {

class RegionalAnnealing {
 public:
  // Whether the problem's plans are likely to suit it, and the savings method can build one.
  static bool starts_from_savings(const Instance& instance);
  static bool suits(const Instance& instance, const Plan& plan);

  // The incumbent must have a plan.
  RegionalAnnealing(const Instance& instance, const Neighbours& neighbours, Incumbent& incumbent,
                    std::uint64_t seed);

  // Returns the number of regions, which is less than that of the threads if they would be small.
  int prepare(int threads);
  // Between the other calls, each region may be advanced on a thread of its own.
  void advance(int region, Work budget) { searches_[region].advance(budget, temperature_); }
  // Cools by the work of all regions. At the end of a round, it offers their plan.
  void collect();

  void expect(double now, double left) { cooling_.expect(now, left); }

 private:
  void end_round();

  const Instance* instance_;
  const Neighbours* neighbours_;
  Incumbent* incumbent_;
  Parameters parameters_;
  Random random_;
  Cooling cooling_;
  std::deque<RegionSearch> searches_;

  Plan plan_;  // at the start of the round
  int most_regions_;
  int regions_ = 0;  // none between two rounds
  double temperature_ = 0;
  double progress_at_start_ = 0;
  Work work_in_round_ = 0;
};

}  // namespace lexitour::heuristic
