// Runs the compiled bounds and proofs on one instance. The bounds that need no search come first.
// Then the assignment proof and the Lagrangian proof share the work, as far as each of them
// applies.
#pragma once

#include <memory>
#include <optional>

#include "bounds/assignment_bound.hpp"
#include "bounds/assignment_search/assignment_proof.hpp"
#include "bounds/tree_bound.hpp"
#include "lagrangian/diver.hpp"
#include "lagrangian/layered_proof.hpp"
#include "model/incumbent.hpp"
#include "solver/flattened.hpp"

namespace lexitour::solver {

class Prover {
 public:
  // Without `all_bounds` it has only the Lagrangian proof and the assignment that it starts from.
  Prover(const Instance& instance, Neighbours& neighbours, Incumbent& incumbent,
         lagrangian::Settings settings, bool all_bounds);
  Prover(const Prover&) = delete;
  Prover& operator=(const Prover&) = delete;

  // Whether the assignment proof or the Lagrangian proof applies.
  [[nodiscard]] bool can_prove() const { return assigns_ || graph_.has_value(); }
  // Whether the diving heuristic applies, which needs costs by salesman, leg or facility.
  [[nodiscard]] bool can_dive() const {
    return instance_->by != CostKind::kShared && graph_.has_value();
  }

  // Does about this much work on the quick bounds, and then on the proofs if `proving`, or else on
  // the strong bound. If a long step overruns the budget, the excess is taken off later budgets.
  void advance(Work budget, bool proving);

  // Works on the bound of bounds/strong_bound.hpp alone, and returns how much of the budget is
  // used.
  Work strengthen(Work budget);
  [[nodiscard]] bool can_strengthen() const { return !strong_.done() && !settled(); }
  [[nodiscard]] Cost strong_bound() const { return strong_bound_; }

  // Works on the Lagrangian proof alone: first on its root, and then on the nodes that it is told
  // to hold. Returns the work done, which is less than the budget if nothing is left to do.
  Work search_nodes(Work budget);
  // Null until the Lagrangian proof has bounded its root.
  [[nodiscard]] lagrangian::LayeredProof* layered_proof();

  // Runs the diving heuristic. Returns the budget if it ran and 0 if not. Any overrun is taken off
  // later budgets.
  Work dive(Work budget);

  // The assignment proof saves no open nodes, but it can resume from the bound of its last round.
  [[nodiscard]] Cost assignment_proof_bound() const;
  void resume_assignment_proof(Cost bound) { resumed_bound_ = bound; }

  // The instance that the proofs work on, or null if its costs are not plain tables.
  [[nodiscard]] const Instance* flat_instance() const;
  // A cost that is higher than that of any plan.
  [[nodiscard]] Cost ceiling() const { return ceiling_; }
  // Takes over the bound of a proof that runs elsewhere.
  void adopt(Cost bound) { bound_ = std::max(bound_, bound); }
  // The best bound of the assignment proof and the Lagrangian proof, without any adopted bound.
  [[nodiscard]] Cost proof_bound() const { return leading_bound_; }

  // The best lower bound from any source.
  [[nodiscard]] Cost bound() const { return std::min(bound_, incumbent_->cost()); }
  // Whether the incumbent is proved optimal, or it is proved that there is no plan.
  [[nodiscard]] bool settled() const { return bound_ >= upper_bound(); }
  // Whether advance() has run out of things to do for good.
  [[nodiscard]] bool exhausted() const { return exhausted_; }

 private:
  [[nodiscard]] Cost upper_bound() const { return std::min(ceiling_, incumbent_->cost()); }
  bool step_bounds(bool proving);
  Work step_strong();
  bool take_turn();
  lagrangian::LayeredProof& begun_layered_proof(const lagrangian::Graph& graph,
                                                const bounds::AssignmentBound& assignment);
  template <class Proof>
  Work step(Proof& proof);

  std::unique_ptr<Flattened> flattened_;
  const Instance* instance_;  // the flattened instance if there is one, or else the original
  Neighbours* neighbours_;
  Incumbent* incumbent_;
  lagrangian::Settings settings_;
  Cost ceiling_;
  bounds::CheapestLegs legs_;
  std::optional<bounds::CheapestLegs> flat_legs_;
  std::optional<bounds::AssignmentBound> assignment_;  // empty without cost tables
  std::optional<lagrangian::Graph> graph_;
  bool assigns_;  // whether the assignment proof applies and has not given up
  Task radial_;
  bool tree_due_;
  std::optional<bounds::TreeBound> tree_;
  Task strong_;
  Cost strong_bound_ = -kUnbounded;
  Work strong_credit_ = 0;
  std::optional<bounds::AssignmentProof> assignment_proof_;
  std::optional<lagrangian::LayeredProof> layered_proof_;
  std::optional<lagrangian::Diver> diver_;
  Work dive_credit_ = 0;
  Work credit_;  // work owed to the assignment proof or, if negative, to the Lagrangian proof
  Cost leading_bound_ = -kUnbounded;  // the better bound of the two proofs
  Cost resumed_bound_ = -kUnbounded;
  Cost bound_;
  bool exhausted_ = false;
  Work work_ = 0;
  Work granted_ = 0;
};

}  // namespace lexitour::solver
