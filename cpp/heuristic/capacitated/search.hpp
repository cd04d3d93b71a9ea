// The annealing's moves for a capacitated problem. They know that one rule and no other, so they
// are quicker than the general ones, and can afford to look further.
#pragma once

#include <cstdint>
#include <vector>

#include "heuristic/capacitated/overload_penalty.hpp"
#include "heuristic/capacitated/ruin_and_recreate.hpp"
#include "heuristic/capacitated/solution.hpp"
#include "model/random.hpp"

namespace lexitour::heuristic::capacitated {

class Search {
 public:
  // The temperature of a move is multiplied by the heat at its city, if there are any.
  Search(const Problem& problem, Random& random, std::vector<double> heats = {});
  Search(const Search&) = delete;
  Search& operator=(const Search&) = delete;

  void start_from(const Routes& routes);
  // The temperature is a cost of the instance, and the progress that of the cycle.
  void run_batch(double temperature, double progress, Work& work);

  // The best routes without an overload, if they are new since the last call. Otherwise null.
  const Routes* take_best();
  void forget_best();
  [[nodiscard]] const Solution& solution() const { return solution_; }

 private:
  int centre();
  bool try_tail_exchange(int city, double threshold, Work& work);
  void note_solution(Work& work);

  const Problem* problem_;
  Random* random_;
  std::vector<double> heats_;
  OverloadPenalty penalty_;
  Solution solution_;
  RuinAndRecreate ruin_and_recreate_;
  int first_in_window_ = 0;

  Routes best_;
  std::int64_t best_length_ = 0;
  bool best_is_new_ = false;
};

}  // namespace lexitour::heuristic::capacitated
