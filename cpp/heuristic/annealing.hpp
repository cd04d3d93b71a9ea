// Good plans fast: simulated annealing (Kirkpatrick, Gelatt and Vecchi, 1983) over two kinds of
// move. It shares nothing that changes, so several can run side by side.
#pragma once

#include <cstdint>
#include <optional>
#include <tuple>
#include <vector>

#include "heuristic/capacitated/search.hpp"
#include "heuristic/cooling.hpp"
#include "heuristic/exact_local_search.hpp"
#include "heuristic/lin_kernighan/long_routes.hpp"
#include "heuristic/moves/edge_exchange.hpp"
#include "heuristic/moves/ruin_and_recreate.hpp"
#include "heuristic/sliding_window.hpp"
#include "heuristic/solution_totals.hpp"
#include "model/incumbent.hpp"

namespace lexitour::heuristic {

class Annealing {
 public:
  // With the problem in its capacitated form, the moves for that form take the place of the general
  // ones. It must then be given a plan before it begins.
  Annealing(const Instance& instance, const Neighbours& neighbours,
            const capacitated::Problem* capacitated, std::uint64_t seed);
  Annealing(const Annealing&) = delete;
  Annealing& operator=(const Annealing&) = delete;

  // Does about this much work. The first call builds a whole plan, unless it has been given one.
  void advance(Work budget);

  // The better of its own plan and this one becomes the plan of both.
  void trade(Incumbent& shared);

  // Where it stands. The routes may break rules, and there are none before it has begun.
  [[nodiscard]] Routes routes() const { return work_ == 0 ? Routes() : present_routes(); }

  // Has the last cycle end when the run does, by a clock of any unit.
  void expect(double now, double left) { cooling_.expect(now, left); }

 private:
  void start_cycle();
  Routes first_start();
  Routes next_start();
  void choose_penalty_policy();
  void start_from(const Routes& routes);
  void forget_best();
  void renew_surcharges();
  [[nodiscard]] Routes present_routes() const;
  int centre();
  void run_batch();
  void search_exactly(Work beside);
  void note_solution();
  void offer_best();
  void offer(const Routes& routes, Incumbent& incumbent);

  const Instance* instance_;
  const Neighbours* neighbours_;
  Parameters parameters_;
  Random random_;
  Facilities facilities_;
  ArcCosts arc_costs_;
  Solution solution_;
  CostEvaluator evaluator_;
  SolutionTotals totals_;
  SlidingWindow window_;
  RuinAndRecreate ruin_and_recreate_;
  EdgeExchange edge_exchange_;
  ExactLocalSearch exact_search_;
  lin_kernighan::LongRoutes long_routes_;
  std::optional<capacitated::Search> capacitated_;
  Cooling cooling_;
  Incumbent incumbent_;

  Routes start_;  // of this cycle
  // Of the best solution in this cycle: its infeasible routes, the objective and the total.
  std::tuple<int, double, double> best_;
  std::vector<int> best_links_;
  bool best_is_offered_ = true;
  Work work_ = 0;
  Work granted_ = 0;
  Work copy_due_ = 0;
  Work surcharges_due_ = 0;
};

}  // namespace lexitour::heuristic
