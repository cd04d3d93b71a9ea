// Maximises the Lagrangian bound of a node with the volume algorithm of Barahona and Anbil (2000),
// "The volume algorithm: producing primal solutions with a subgradient method".
//
// Each step starts at the best multipliers so far and follows a running average of the
// subgradients. The same average of the relaxed solutions estimates a primal solution. The bound is
// valid for any multipliers, so nothing here can make it wrong.
#pragma once

#include "lagrangian/node.hpp"
#include "lagrangian/primal_estimate.hpp"
#include "lagrangian/relaxation.hpp"
#include "model/incumbent.hpp"

namespace lexitour::lagrangian {

class VolumeAlgorithm {
 public:
  VolumeAlgorithm(const Graph& graph, Relaxation& relaxation, Incumbent& incumbent);

  // Starts afresh for another node. `step_size` is the length of the first step, in scaled units.
  void restart(double step_size);

  // Takes up to `steps` steps on the loaded node and counts them down. It sets `steps` to 0 if the
  // bound reaches the cutoff. After much work it returns early with steps left, so that the caller
  // can check the time.
  //
  // Leaves the node and the relaxation at the best multipliers, and returns their Lagrangian value.
  Value ascend(Node& node, Cost cutoff, int& steps, Work& work);

  // Removes the node's cuts that have a zero multiplier and are slack in the primal estimate.
  void drop_slack_cuts(Node& node);

  [[nodiscard]] const PrimalEstimate& primal() const { return primal_; }

 private:
  Value evaluate(const Multipliers& multipliers, Work& work);
  bool propose(const Multipliers& best);
  void update_direction(bool improved);

  Relaxation* relaxation_;
  Incumbent* incumbent_;
  int cities_;
  PrimalEstimate primal_;
  Multipliers proposal_;
  Multipliers subgradient_;
  Multipliers direction_;
  double step_size_ = 0;
  int steps_ = 0;
};

}  // namespace lexitour::lagrangian
