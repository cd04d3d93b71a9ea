// The exact engine: bounds the block of all plans, and searches it with a rising trial value.
//
// A low trial value leaves few letters, so a round that finds no plan is cheap, and it raises the
// bound to that value. The first round that finds a plan ends with the optimum.
#pragma once

#include <memory>

#include "exact/assignment_bound.hpp"
#include "exact/block_search.hpp"
#include "model/incumbent.hpp"

namespace lexitour::exact {

class Prover {
 public:
  Prover(const Instance& instance, Incumbent& incumbent, Settings settings);
  Prover(const Prover&) = delete;
  Prover& operator=(const Prover&) = delete;
  ~Prover();

  // Does about this much work on the assignment bound, and then on the proof.
  void advance_assignment(Work budget);
  void advance(Work budget);

  // No plan costs less.
  [[nodiscard]] Cost bound() const;
  // The incumbent is optimal, or there is no plan.
  [[nodiscard]] bool settled() const { return bound() >= std::min(ceiling_, incumbent_->cost()); }
  // The problem is too large for any bound beyond the assignment's.
  [[nodiscard]] bool exhausted() const { return assignment_.complete() && !graph_; }

 private:
  struct Layered;

  void step();
  void start_round();

  Incumbent* incumbent_;
  Settings settings_;
  Cost ceiling_;
  AssignmentBound assignment_;
  std::optional<Graph> graph_;
  std::unique_ptr<Layered> layered_;
  Cost bound_;
  Work work_ = 0;
};

}  // namespace lexitour::exact
