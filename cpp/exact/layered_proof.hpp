// The proof for every kind of problem: bounds the block of all plans by its best walks, and then
// searches it in rounds. Once it is told which blocks to hold, the rounds are run from outside.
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
  [[nodiscard]] bool rooted() const { return rooted_; }
  [[nodiscard]] bool has_blocks() const { return !search_.finished(); }
  [[nodiscard]] bool waits_for_blocks() const { return shared_ && !has_blocks(); }

  // All that follows needs the root.
  void hold(std::vector<Lead> leads, Cost trial);
  void raise_bound(Cost bound) { bound_ = std::max(bound_, bound); }
  [[nodiscard]] std::vector<Lead> leads() const { return search_.leads(); }
  [[nodiscard]] Cost trial() const { return trial_; }
  [[nodiscard]] Cost closed_bound() const { return std::min(trial_, search_.closed_bound()); }
  TrialRamp& ramp() { return ramp_; }

 private:
  void search(std::vector<Lead> leads, Cost trial);

  Grid grid_;
  Block root_;
  BlockSearch search_;
  TrialRamp ramp_;
  bool rooted_ = false;
  bool shared_ = false;
  Cost trial_ = -kUnbounded;
  Cost bound_;
  Work work_ = 0;
};

}  // namespace lexitour::exact
