// The Lagrangian proof on the layered graph, which applies to every kind of cost.
//
// It first bounds the root. Then it runs the branch-and-bound in rounds, with a rising cutoff (see
// bounds/cutoff_schedule.hpp). Once hold() has been called, the caller runs the rounds and hands
// out the nodes, which is how a search is shared among workers or resumed.
#pragma once

#include "bounds/assignment_bound.hpp"
#include "bounds/cutoff_schedule.hpp"
#include "lagrangian/branch_and_bound.hpp"
#include "model/incumbent.hpp"

namespace lexitour::lagrangian {

class LayeredProof {
 public:
  LayeredProof(const Graph& graph, const bounds::AssignmentBound& assignment, Incumbent& incumbent,
               Settings settings);
  LayeredProof(const LayeredProof&) = delete;
  LayeredProof& operator=(const LayeredProof&) = delete;

  // `upper_bound` is the incumbent's cost, or a cost that no plan reaches. It must exceed bound().
  void step(Cost upper_bound);

  [[nodiscard]] Cost bound() const;
  [[nodiscard]] Work work() const { return work_; }
  [[nodiscard]] bool rooted() const { return rooted_; }
  [[nodiscard]] bool has_nodes() const { return !search_.finished(); }
  [[nodiscard]] bool waits_for_nodes() const { return shared_ && !has_nodes(); }

  // The following may be called only once rooted() is true.
  void hold(std::vector<OpenNode> open_nodes, Cost cutoff);
  void raise_bound(Cost bound) { bound_ = std::max(bound_, bound); }
  [[nodiscard]] std::vector<OpenNode> open_nodes() const { return search_.open_nodes(); }
  [[nodiscard]] Cost cutoff() const { return cutoff_; }
  [[nodiscard]] Cost closed_bound() const { return std::min(cutoff_, search_.closed_bound()); }
  bounds::CutoffSchedule& schedule() { return schedule_; }

 private:
  void search(std::vector<OpenNode> open_nodes, Cost cutoff);

  ScaledCosts scaled_costs_;
  Node root_;
  BranchAndBound search_;
  bounds::CutoffSchedule schedule_;
  bool rooted_ = false;
  bool shared_ = false;
  Cost cutoff_ = -kUnbounded;
  Cost bound_;
  Work work_ = 0;
};

}  // namespace lexitour::lagrangian
