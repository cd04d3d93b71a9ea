// The annealing for a large plan with many routes. All threads work on one plan, at one
// temperature, and each has a region of it. After each round the regions are joined and drawn anew.
//
// A long cycle on a capacitated problem has many small regions, which the threads take in turn.
#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <vector>

#include "heuristic/capacitated/problem.hpp"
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

  // Returns how many of the threads get a region, which is not all if the regions would be small.
  int prepare(int threads);
  // Between the other calls, the threads may make this one side by side.
  void advance(int thread, Work budget) { workers_[thread].search->advance(budget, temperature_); }
  // Cools by the work of all regions. At the end of a round, it offers their plan.
  void collect();

  void expect(double now, double left) { cooling_.expect(now, left); }

 private:
  struct Worker {
    std::unique_ptr<RegionSearch> search;
    Work work_left = 0;  // in a small region
  };

  void start_cycle();
  void give_up_small_regions();
  void hand_out(Worker& worker);
  bool replace_finished_regions();
  void offer_plan();
  void end_round();

  const Instance* instance_;
  const Neighbours* neighbours_;
  Incumbent* incumbent_;
  Parameters parameters_;
  Random random_;
  Cooling cooling_;
  std::optional<capacitated::Vehicle> vehicle_;  // if the problem suits the capacitated moves
  bool has_small_regions_ = false;
  std::vector<Worker> workers_;

  Plan plan_;  // without the changes in the regions that are out
  std::vector<Region> waiting_;
  int most_regions_;
  int threads_ = 0;  // none between two rounds
  double temperature_ = 0;
  double progress_at_start_ = 0;
  Work work_in_round_ = 0;
};

}  // namespace lexitour::heuristic
