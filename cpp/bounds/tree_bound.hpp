// The 1-tree bound of Held and Karp (1971), "The traveling-salesman problem and minimum spanning
// trees: Part II", extended to a team. The relaxation is a spanning forest on the stops, plus two
// edges to the depot for each route. The degree of each stop is relaxed with a multiplier.
//
// Why it is valid: without the depot, k routes form a forest of k trees. They also have k legs from
// a start and k legs to an end, each at different stops. Every stop has degree two, so the
// multipliers change the weight of every plan by the same amount. A skipped city is one more tree,
// with a loop at its skip cost. potentials.hpp shows why the potentials keep the bound valid.
//
// The subgradient steps use a sparse graph of a few edges for each stop. A bound is taken only from
// a forest that is minimal in the complete graph.
#pragma once

#include <vector>

#include "bounds/potentials.hpp"
#include "bounds/spanning_tree.hpp"
#include "model/neighbours.hpp"

namespace lexitour::bounds {

class TreeBound {
 public:
  static bool suits(const Instance& instance, bool shortcuts);

  // A brief one takes only a few steps.
  TreeBound(const CheapestLegs& legs, Neighbours& neighbours, bool is_brief);
  TreeBound(const TreeBound&) = delete;
  TreeBound& operator=(const TreeBound&) = delete;

  Work step() { return task_.step(); }
  [[nodiscard]] bool complete() const { return task_.done(); }

  // A lower bound on the objective.
  [[nodiscard]] Cost bound() const { return bound_; }

 private:
  Task run(bool is_brief);
  Task add_nearest_edges();
  Task ascend(int steps, double last_decay);
  Task span(bool all_legs);
  void sort_parts();
  Cost finish_forest();
  void move_multipliers(double step_size);

  const Instance* instance_;
  Neighbours* neighbours_;
  EdgeWeights weights_;
  SpanningTree spanning_tree_;
  Potentials potentials_;
  int fewest_routes_;
  StopRange skipped_;

  std::vector<Edge> starts_;
  std::vector<Edge> ends_;
  std::vector<Edge> skips_;
  std::vector<Edge> forest_;  // including its edges to the depot and its loops
  std::vector<double> direction_;
  double first_step_size_ = 1;
  Cost bound_ = -kUnbounded;
  Task task_;
};

}  // namespace lexitour::bounds
