// The letters that the plans of a block may still use.
//
// A letter is a leg in one layer and, with costs by facility, one facility for it. Letters are
// only ever removed: by a branching decision, by a bound, or because no plan can hold them.
#pragma once

#include "exact/bits.hpp"
#include "exact/graph.hpp"

namespace lexitour::exact {

class Alphabet {
 public:
  // Every leg that is not forbidden, in every layer where the stop counts allow it.
  explicit Alphabet(const Graph& graph);

  // Where a walk may go from a city in a layer.
  Bits heads(int layer, int from) { return letters_[layer * graph_->cities + from]; }
  [[nodiscard]] ConstBits heads(int layer, int from) const {
    return letters_[layer * graph_->cities + from];
  }
  // The cities with a letter in a layer.
  [[nodiscard]] ConstBits tails(int layer) const { return tails_[layer]; }
  // Over all layers.
  [[nodiscard]] ConstBits successors(int from) const { return successors_[from]; }
  [[nodiscard]] ConstBits predecessors(int to) const { return predecessors_[to]; }
  // Where a facility may take a salesman from a city.
  [[nodiscard]] ConstBits served(int facility, int from) const {
    return served_[facility * graph_->cities + from];
  }

  // Not counting facilities.
  [[nodiscard]] Work letters() const { return count_; }
  [[nodiscard]] bool is_forced(int from, int to) const;

  // After these, and after changing heads(), call tidy() before reading anything.
  void drop_leg(int from, int to) { remove(successors_[from], to); }
  void force_leg(int from, int to);
  void drop_visit(int layer, int city);
  void drop_facility(int facility, int from, int to) {
    remove(served_[facility * graph_->cities + from], to);
  }

  // Removes letters that lie on no walk or clash with a forced leg. False if no plan is left.
  bool tidy(Work& work);

 private:
  void fill_layers(int crew);
  void drop_unserved_legs();
  void drop_unreached(const Crew& crew);
  void drop_dead_ends(const Crew& crew, Work& work);
  bool follow_forced_legs();

  const Graph* graph_;
  BitRows letters_;
  BitRows tails_;
  BitRows successors_;
  BitRows predecessors_;
  BitRows served_;
  Work count_ = 0;
};

}  // namespace lexitour::exact
