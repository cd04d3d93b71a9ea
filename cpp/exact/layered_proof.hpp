// The proof for every kind of problem: bounds the block of all plans by its best walks, and then
// searches it in rounds.
#pragma once

#include "exact/assignment_bound.hpp"
#include "exact/block_search.hpp"
#include "exact/trial_ramp.hpp"
#include "model/incumbent.hpp"

namespace lexitour::exact {

class LayeredProof {
 public:
  LayeredProof(const Graph& graph, const AssignmentBound& assignment, Incumbent& incumbent,
               Settings settings);
  LayeredProof(const LayeredProof&) = delete;
  LayeredProof& operator=(const LayeredProof&) = delete;

  // `highest` is the incumbent's cost, or a cost that no plan reaches. It must be above the bound.
  void step(Cost highest);

  [[nodiscard]] Cost bound() const;
  [[nodiscard]] Work work() const { return work_; }

 private:
  void start_round(Cost highest);

  Grid grid_;
  Block root_;
  BlockSearch search_;
  TrialRamp ramp_;
  bool rooted_ = false;
  Cost bound_;
  Work work_ = 0;
};

}  // namespace lexitour::exact
