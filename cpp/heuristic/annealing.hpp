// Good plans fast: ruin and recreate under annealing, with strings of nearby stops removed as by
// Christiaens and Vanden Berghe. It cools in cycles of growing length, so it needs no time limit.
#pragma once

#include <cstdint>
#include <vector>

#include "heuristic/draft.hpp"
#include "heuristic/fares.hpp"
#include "model/incumbent.hpp"
#include "model/random.hpp"

namespace lexitour::heuristic {

class Annealing {
 public:
  Annealing(const Instance& instance, Incumbent& incumbent, std::uint64_t seed);
  Annealing(const Annealing&) = delete;
  Annealing& operator=(const Annealing&) = delete;

  // Does about this much work, and offers its plans. The first call builds a whole plan.
  void advance(Work budget);

 private:
  void build_first_plan();
  void start_cycle();
  void try_move();
  void ruin();
  void offer(const Draft& draft);
  const std::vector<int>& neighbours(int city);
  [[nodiscard]] double closeness(int city, int other) const;
  double typical_detour();

  const Instance* instance_;
  Incumbent* incumbent_;
  Random random_;
  Fares fares_;
  Draft current_;
  Draft candidate_;
  std::vector<std::vector<int>> neighbours_;  // found when first needed
  std::vector<int> removed_;

  double detour_ = 0;
  double temperature_ = 0;
  double cooling_ = 1;
  double score_ = 0;
  double best_score_ = 0;  // in this cycle
  std::int64_t cycle_length_ = 0;
  std::int64_t moves_left_ = 0;
  Work work_ = 0;
};

}  // namespace lexitour::heuristic
