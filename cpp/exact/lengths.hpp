// Shares the stops among the salesmen so that their walks have the least value in all.
#pragma once

#include <span>
#include <vector>

#include "exact/graph.hpp"
#include "exact/grid.hpp"

namespace lexitour::exact {

class Lengths {
 public:
  explicit Lengths(const Graph& graph);

  // `walks` has the value of the best walk that goes home in each layer. It must stay unchanged
  // while the figures below are read. Returns the least sum, which may be infinite.
  Value solve(std::span<const Value> walks);

  [[nodiscard]] Work work() const { return work_; }  // of one call

  // The least value of the walks of this member and all later ones, with so many stops left.
  [[nodiscard]] Value onward(int member, int left) const { return onward_[at(member, left)]; }
  // The stops that he then makes.
  [[nodiscard]] int stops(int member, int left) const { return stops_[at(member, left)]; }

  // The least that onward() changes by from this member to the next, if he makes so many stops.
  [[nodiscard]] Value least_change(int member, int stops) const;

  // For each layer, the least value of all other walks when one goes home in it.
  [[nodiscard]] std::vector<Value> others() const;

 private:
  [[nodiscard]] int at(int member, int left) const { return member * graph_->cities + left; }
  [[nodiscard]] StopRange choices(int member, int left) const;

  const Graph* graph_;
  std::vector<StopRange> left_;  // the stops that can be left when each member's turn comes
  std::span<const Value> walks_;
  std::vector<Value> onward_;
  std::vector<int> stops_;
  Work work_ = 0;
};

}  // namespace lexitour::exact
