// Raises a block's bound by moving its prices: the volume algorithm of Barahona and Anbil.
// Steps start at the best prices so far, and follow a running mean of the slopes.
#pragma once

#include "exact/block.hpp"
#include "exact/relaxation.hpp"
#include "exact/usage.hpp"
#include "model/incumbent.hpp"

namespace lexitour::exact {

class Ascent {
 public:
  Ascent(const Graph& graph, Relaxation& relaxation, Incumbent& incumbent);

  // Forgets the last block. `reach` is the length of the first step, in grid units.
  void restart(double reach);

  // Counts down `steps` on the loaded block, or ends them once its bound reaches the trial. If that
  // takes long it pauses with some left, so that the clock can be read.
  // Leaves the block and the relaxation at the best prices, and returns their value.
  Value climb(Block& block, Cost trial, int& steps, Work& work);

  // Drops the block's cuts that have no price and that the recent walks keep.
  void drop_slack_cuts(Block& block);

  [[nodiscard]] const Usage& usage() const { return usage_; }

 private:
  Value evaluate(const Prices& prices, Work& work);
  bool propose(const Prices& best);
  void learn(bool improved);

  Relaxation* relaxation_;
  Incumbent* incumbent_;
  int cities_;
  Usage usage_;
  Prices proposal_;
  Prices slopes_;
  Prices direction_;
  double reach_ = 0;
  int steps_ = 0;
};

}  // namespace lexitour::exact
