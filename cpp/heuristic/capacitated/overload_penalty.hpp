// What a route is charged for too much load. All routes share one weight, as weights of their own
// would keep changing which plans seem good.
#pragma once

#include "heuristic/capacitated/problem.hpp"

namespace lexitour::heuristic::capacitated {

class OverloadPenalty {
 public:
  explicit OverloadPenalty(const Problem& problem);

  // It grows faster than the excess, or one route would take on the loads of several.
  [[nodiscard]] double of(Load load) const {
    const double excess = limit_.excess(load);
    return weight_ * excess * (1 + curve_ * excess);
  }

  // Moves the weight so that about one route is overloaded, and none at the end of the cycle.
  void adapt(int overloaded, double progress);

 private:
  LoadLimit limit_;
  double curve_;
  double unit_;          // the weight at which a typical stop too many costs about one detour
  double usual_weight_;  // before the end of a cycle
  double weight_;
};

}  // namespace lexitour::heuristic::capacitated
