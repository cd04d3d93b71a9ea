// Held and Karp's bound for a team: a forest on the stops, and two legs to the depot a route.
//
// Why it is valid: without the depot, k routes are a forest of k trees, and they have 2k legs to
// the depot, at most two at any stop. Each stop has two legs, so a price on a stop's legs changes
// every plan by the same sum. A leg counts at its cheapest, in either direction.
//
// Prices move on a few legs a stop. A bound is taken only from a forest over all legs.
#pragma once

#include <vector>

#include "exact/assignment_bound.hpp"
#include "model/instance.hpp"

namespace lexitour::exact {

class TreeBound {
 public:
  static bool suits(const Instance& instance, bool shortcuts);

  TreeBound(const Instance& instance, const AssignmentBound& assignment);

  void step(Work& work);
  [[nodiscard]] bool complete() const { return steps_ > kSteps; }

  // On the objective.
  [[nodiscard]] Cost bound() const { return bound_; }

 private:
  static constexpr int kSteps = 600;

  struct Edge {
    int one;
    int other;
    Cost value;   // scaled
    Cost priced;  // with the prices of its ends
  };

  [[nodiscard]] const Cost* row(int city) const;
  [[nodiscard]] Cost scaled(Cost cost) const;
  [[nodiscard]] Cost unscaled(Cost value) const;
  [[nodiscard]] Edge edge(int one, int other) const;
  void take_bound(Work& work);
  void add_nearest_edges();
  void span_all_legs(Work& work);
  void span_edges(Work& work);
  Cost finish_forest();
  void move_prices();

  const Instance* instance_;
  const AssignmentBound* assignment_;
  std::vector<Cost> either_way_;  // empty if the costs are symmetric
  int shift_;
  int fewest_routes_;

  std::vector<Edge> edges_;
  std::vector<Edge> tree_;  // cheapest first
  std::vector<Cost> prices_;
  std::vector<Cost> best_prices_;
  std::vector<int> degrees_;
  std::vector<double> direction_;
  Cost best_estimate_ = -kUnbounded;
  double first_reach_ = 1;
  int steps_ = 0;
  Cost bound_ = -kUnbounded;
};

}  // namespace lexitour::exact
