// Chooses how many stops each vehicle makes, so that the stops add up to the number of cities and
// the vehicles' best walks have the least total value. This is a multiple-choice knapsack problem,
// solved by dynamic programming over the vehicles and the number of stops left.
#pragma once

#include <span>
#include <vector>

#include "lagrangian/graph.hpp"
#include "lagrangian/scaled_costs.hpp"

namespace lexitour::lagrangian {

class StopAllocation {
 public:
  explicit StopAllocation(const Graph& graph);

  // `walks` gives, for each layer, the value of the best walk that returns to the depot in it. It
  // must not change while the results below are read. Returns the least total, which may be
  // infinite.
  Value solve(std::span<const Value> walks);

  [[nodiscard]] Work work() const { return work_; }  // of one call of solve()

  // The least total value of this vehicle and all later ones, if they must make `left` stops.
  [[nodiscard]] Value onward(int vehicle, int left) const { return onward_[at(vehicle, left)]; }
  // The number of stops that this vehicle makes in that solution.
  [[nodiscard]] int stops(int vehicle, int left) const { return stops_[at(vehicle, left)]; }

  // By how much onward() rises if this vehicle must make `stops` stops. It may be infinite.
  [[nodiscard]] Value change(int vehicle, int left, int stops) const;
  // The least change in onward() from this vehicle to the next, if this one makes `stops` stops.
  [[nodiscard]] Value least_change(int vehicle, int stops) const;

  // For each layer, the least total value of all other vehicles if one returns in that layer.
  [[nodiscard]] std::vector<Value> others() const;

 private:
  [[nodiscard]] int at(int vehicle, int left) const { return vehicle * graph_->cities + left; }
  [[nodiscard]] StopRange choices(int vehicle, int left) const;

  const Graph* graph_;
  std::vector<StopRange> left_;  // by vehicle: the stops that can be left for it and later ones
  std::span<const Value> walks_;
  std::vector<Value> onward_;
  std::vector<int> stops_;
  Work work_ = 0;
};

}  // namespace lexitour::lagrangian
