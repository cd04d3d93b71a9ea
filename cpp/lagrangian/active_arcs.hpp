// The arcs that the plans of a node may still use.
//
// An arc is a leg in one layer of the graph. If costs are by facility, each leg also has a set of
// facilities that are still active. Arcs are only ever removed: by a branching decision, by
// reduced-cost fixing, or because propagation shows that no plan can use them.
#pragma once

#include "lagrangian/bits.hpp"
#include "lagrangian/graph.hpp"

namespace lexitour::lagrangian {

class ActiveArcs {
 public:
  // Starts with every leg that is not forbidden, in every layer where the stop counts allow it.
  explicit ActiveArcs(const Graph& graph);

  // The heads of the active arcs that leave a city in a layer.
  Bits heads(int layer, int from) { return arcs_[layer * graph_->cities + from]; }
  [[nodiscard]] ConstBits heads(int layer, int from) const {
    return arcs_[layer * graph_->cities + from];
  }
  // The cities that an active arc leaves in a layer.
  [[nodiscard]] ConstBits tails(int layer) const { return tails_[layer]; }
  // The neighbours of a city by an active arc in any layer.
  [[nodiscard]] ConstBits successors(int from) const { return successors_[from]; }
  [[nodiscard]] ConstBits predecessors(int to) const { return predecessors_[to]; }
  // The cities that can still be reached from a city with this facility.
  [[nodiscard]] ConstBits served(int facility, int from) const {
    return served_[facility * graph_->cities + from];
  }

  // The number of active arcs. An arc counts once, however many facilities it has.
  [[nodiscard]] Work arcs() const { return count_; }
  [[nodiscard]] bool is_forced(int from, int to) const;

  // After any of these, or a change through heads(), call propagate() before reading anything.
  void drop_leg(int from, int to) { remove(successors_[from], to); }
  void force_leg(int from, int to);
  void drop_visit(int layer, int city);
  void drop_facility(int facility, int from, int to) {
    remove(served_[facility * graph_->cities + from], to);
  }

  // Removes the arcs that lie on no walk from the depot to the depot, and those that conflict with
  // a forced leg. Returns false if that shows that no plan is left.
  bool propagate(Work& work);

 private:
  void fill_layers(int type);
  void drop_unserved_legs();
  void drop_unreached(const VehicleType& type);
  void drop_dead_ends(const VehicleType& type, Work& work);
  bool follow_forced_legs();

  const Graph* graph_;
  BitRows arcs_;
  BitRows tails_;
  BitRows successors_;
  BitRows predecessors_;
  BitRows served_;
  Work count_ = 0;
};

}  // namespace lexitour::lagrangian
