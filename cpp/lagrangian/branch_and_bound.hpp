// Depth-first Lagrangian branch-and-bound, which looks for plans below a cutoff.
//
// At each node it alternates between batches of steps of the volume algorithm and reduced-cost
// fixing. A node with few arcs left is solved by enumeration. Otherwise it branches once a batch no
// longer makes good progress. Where the enumeration is a join of route lists, that is first tried
// on the whole root, with a rising cutoff. The work comes in short steps, so that the caller can
// stop it.
#pragma once

#include <list>
#include <utility>
#include <vector>

#include "lagrangian/branching.hpp"
#include "lagrangian/node.hpp"
#include "lagrangian/relaxation.hpp"
#include "lagrangian/volume_algorithm.hpp"
#include "model/incumbent.hpp"

namespace lexitour::lagrangian {

struct Settings {
  Kernel kernel;
  // Tests turn this off, so that even tiny problems reach the branching.
  bool shortcuts = true;
  // Branch so as to find plans early, however large that makes the whole tree. See diver.hpp.
  bool dives = false;
};

// An open node as it is saved or passed between workers: its bound and its branching path.
using OpenNode = std::pair<Cost, std::vector<Decision>>;

class BranchAndBound {
 public:
  BranchAndBound(const Graph& graph, ScaledCosts& scaled_costs, Incumbent& incumbent,
                 Settings settings);

  // Does a short step of work on the bound of the root. Returns true once that bound is final.
  bool refine_root(Node& root, Work& work);

  // From now on, searches exactly these nodes, the last one first. Work already done on any of them
  // is kept, unless the cutoff rises. `root` must stay at its address.
  void hold(const Node& root, std::vector<OpenNode> open_nodes, Cost cutoff);
  void step(Work& work);
  [[nodiscard]] bool finished() const { return stack_.empty() && queued_.empty(); }
  [[nodiscard]] std::vector<OpenNode> open_nodes() const;

  // A lower bound on all plans of the nodes that were given to hold().
  [[nodiscard]] Cost bound() const;
  // A lower bound on those of their plans that are no longer in an open node.
  [[nodiscard]] Cost closed_bound() const { return std::min(cutoff(), unsettled_bound_); }

 private:
  [[nodiscard]] Cost cutoff() const { return std::min(cutoff_, incumbent_->cost()); }
  [[nodiscard]] double gap() const;
  [[nodiscard]] Work enumeration_budget() const;

  // Each of these returns false once the node is known to have no plan below the cutoff.
  bool load(Node& node, Work& work);
  bool evaluate(Node& node, Work& work);
  bool ascend(Node& node, int& steps, Work& work);
  bool take_bound(Node& node) const;
  bool fix_arcs(Node& node, Work& work);
  bool survives_enumeration(const Node& node, Work& work);

  bool ascend_root(Node& root, Work& work);
  [[nodiscard]] bool root_join_is_due() const;
  void join_at_root(Node& root, Work& work);
  void open_next(Work& work);
  void begin_batch(const Node& node, double steps_per_city);
  void renew_cuts(Node& node, Work& work);
  void branch(Work& work);
  bool plunge(Work& work);
  std::vector<Node> strong_branch(const std::vector<BranchingCandidate>& candidates, Work& work);
  void close_top();
  void forget_top();

  const Graph* graph_;
  ScaledCosts* scaled_costs_;
  Incumbent* incumbent_;
  Settings settings_;
  Relaxation relaxation_;
  VolumeAlgorithm volume_;

  Cost cutoff_ = kUnbounded;
  const Node* root_ = nullptr;
  std::list<Node> stack_;  // a list, because the relaxation points into the last node
  std::vector<OpenNode> queued_;
  Cost unsettled_bound_ = kUnbounded;  // the least bound of the nodes that were given up

  // The state of the root.
  bool joins_;  // whether routes are joined in place of the depth-first enumeration
  bool joins_at_root_;
  bool ascended_ = false;
  Work ascent_work_ = 0;
  Work join_work_ = 0;  // of the last round

  // The state of the current node.
  int batches_ = 0;
  int idle_batches_ = 0;
  Value value_ = 0;
  Value first_value_ = 0;
  Work evaluation_work_ = 1;
  Work enumeration_boost_ = 1;

  // The state of the current batch of steps.
  int steps_left_ = 0;
  Value value_before_ = 0;
  double gap_before_ = 0;
  double arcs_before_ = 0;

  // Enumeration is tried on nodes with at most this many arcs. The threshold adapts to how often it
  // finishes within its budget.
  double arcs_to_enumerate_ = 1e9;
};

}  // namespace lexitour::lagrangian
