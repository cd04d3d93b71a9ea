// Gives a part of each cycle of the annealing to the Lin-Kernighan search, which reorders the stops
// within each long route. The annealing still decides who makes which stop.
#pragma once

#include <memory>
#include <vector>

#include "heuristic/cooling.hpp"
#include "heuristic/solution.hpp"
#include "model/neighbours.hpp"
#include "model/task.hpp"

namespace lexitour::heuristic::lin_kernighan {

class RouteSearch;

class LongRoutes {
 public:
  // Whether a leg costs the same anywhere in its route, and a cheaper order breaks no rule.
  static bool suits(const Instance& instance);
  // Whether one long route must make all stops, so that their order is all there is to choose.
  static bool suffices(const Instance& instance);

  LongRoutes(const Instance& instance, const ArcCosts& arc_costs, const Neighbours& neighbours,
             Solution& solution, Random& random);
  ~LongRoutes();

  void start_cycle(const Cooling& cooling);
  // Does a little work on the solution if this part of the cycle is its own, and tells if it was.
  bool advance(double progress, Work& work);

 private:
  Task search();
  Task take_up(int salesman);
  [[nodiscard]] int next_salesman();
  void hand_back(int salesman, Work& work);

  const Instance* instance_;
  const ArcCosts* arc_costs_;
  const Neighbours* neighbours_;
  Solution* solution_;
  Random* random_;
  std::vector<std::unique_ptr<RouteSearch>> searches_;  // by salesman

  // Its part of this cycle, in progress and in work.
  double begin_ = 1;
  double end_ = 1;
  double work_per_stop_ = 0;
  std::vector<int> team_;  // those with long routes
  Task task_;
};

}  // namespace lexitour::heuristic::lin_kernighan
