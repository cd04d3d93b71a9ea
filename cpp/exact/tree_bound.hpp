// Held and Karp's bound for a team: a forest on the stops, and two legs to the depot a route.
//
// Why it is valid: without the depot, k routes are a forest of k trees, and they have 2k legs to
// the depot, at most two at any stop. Each stop has two legs, so a price on a stop's legs changes
// every plan by the same sum. What the heights take off the legs is made up for in relief.hpp. A
// city that is left out is one more tree, with a loop at its skip cost.
//
// Prices move on a few legs a stop. A bound is taken only from a forest over all legs.
#pragma once

#include <vector>

#include "exact/relief.hpp"
#include "exact/spanning.hpp"
#include "model/neighbours.hpp"

namespace lexitour::exact {

class TreeBound {
 public:
  static bool suits(const Instance& instance, bool shortcuts);

  TreeBound(const CheapestLegs& legs, Neighbours& neighbours);
  TreeBound(const TreeBound&) = delete;
  TreeBound& operator=(const TreeBound&) = delete;

  Work step() { return task_.step(); }
  [[nodiscard]] bool complete() const { return task_.done(); }

  // On the objective.
  [[nodiscard]] Cost bound() const { return bound_; }

 private:
  Task run();
  Task add_nearest_edges();
  Task ascend(int steps, double last_pace);
  Task span(bool all_legs);
  void sort_parts();
  Cost finish_forest();
  void move_prices(double reach);

  const Instance* instance_;
  Neighbours* neighbours_;
  PricedLegs legs_;
  Spanning spanning_;
  Relief relief_;
  int fewest_routes_;
  StopRange skipped_;

  std::vector<Edge> to_depot_;
  std::vector<Edge> skips_;
  std::vector<Edge> forest_;  // with its legs to the depot and its loops
  std::vector<double> direction_;
  double first_reach_ = 1;
  Cost bound_ = -kUnbounded;
  Task task_;
};

}  // namespace lexitour::exact
