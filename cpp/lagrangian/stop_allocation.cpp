#include "lagrangian/stop_allocation.hpp"

#include <algorithm>

namespace lexitour::lagrangian {

StopAllocation::StopAllocation(const Graph& graph)
    : graph_(&graph),
      left_(graph.vehicles.size() + 1, {0, 0}),
      onward_(left_.size() * graph.cities, kInfinity),
      stops_(onward_.size()) {
  const int vehicles = static_cast<int>(graph.vehicles.size());
  for (int vehicle = vehicles - 1; vehicle > 0; --vehicle) {
    left_[vehicle] = {left_[vehicle + 1].least + graph.vehicles[vehicle].least,
                      left_[vehicle + 1].most + graph.vehicles[vehicle].most};
  }
  left_[0] = {graph.cities - 1, graph.cities - 1};
  for (int vehicle = 1; vehicle < vehicles; ++vehicle) {
    const Vehicle& before = graph.vehicles[vehicle - 1];
    left_[vehicle] = {std::max(left_[vehicle].least, left_[vehicle - 1].least - before.most),
                      std::min(left_[vehicle].most, left_[vehicle - 1].most - before.least)};
    work_ += Work{left_[vehicle - 1].most - left_[vehicle - 1].least + 1} *
             (before.most - before.least + 1);
  }
  onward_[at(vehicles, 0)] = 0;
}

StopRange StopAllocation::choices(int vehicle, int left) const {
  return {std::max(graph_->vehicles[vehicle].least, left - left_[vehicle + 1].most),
          std::min(graph_->vehicles[vehicle].most, left - left_[vehicle + 1].least)};
}

Value StopAllocation::solve(std::span<const Value> walks) {
  walks_ = walks;
  for (int vehicle = static_cast<int>(graph_->vehicles.size()) - 1; vehicle >= 0; --vehicle) {
    const int first_layer = graph_->vehicle_types[graph_->vehicles[vehicle].type].first_layer;
    for (int left = left_[vehicle].least; left <= left_[vehicle].most; ++left) {
      Value least = kInfinity;
      const StopRange range = choices(vehicle, left);
      for (int stops = range.least; stops <= range.most; ++stops) {
        const Value value = walks[first_layer + stops] + onward(vehicle + 1, left - stops);
        if (value >= least) continue;
        least = value;
        stops_[at(vehicle, left)] = stops;
      }
      onward_[at(vehicle, left)] = least;
    }
  }
  return onward(0, graph_->cities - 1);
}

Value StopAllocation::change(int vehicle, int left, int stops) const {
  const int first_layer = graph_->vehicle_types[graph_->vehicles[vehicle].type].first_layer;
  const Value value = walks_[first_layer + stops] + onward(vehicle + 1, left - stops);
  return is_finite(value) ? value - onward(vehicle, left) : kInfinity;
}

Value StopAllocation::least_change(int vehicle, int stops) const {
  Value least = kInfinity;
  for (int left = std::max(left_[vehicle].least, stops); left <= left_[vehicle].most; ++left) {
    const StopRange range = choices(vehicle, left);
    if (stops < range.least || stops > range.most || !is_finite(onward(vehicle, left))) continue;
    least = std::min(least, onward(vehicle + 1, left - stops) - onward(vehicle, left));
  }
  return least;
}

std::vector<Value> StopAllocation::others() const {
  std::vector<Value> others(graph_->layers, kInfinity);
  std::vector<Value> before(onward_.size(), kInfinity);
  before[at(0, graph_->cities - 1)] = 0;
  for (int vehicle = 0; vehicle < std::ssize(graph_->vehicles); ++vehicle) {
    const int first_layer = graph_->vehicle_types[graph_->vehicles[vehicle].type].first_layer;
    for (int left = left_[vehicle].least; left <= left_[vehicle].most; ++left) {
      const Value earlier = before[at(vehicle, left)];
      const StopRange range = choices(vehicle, left);
      for (int stops = range.least; stops <= range.most; ++stops) {
        Value& other = others[first_layer + stops];
        other = std::min(other, earlier + onward(vehicle + 1, left - stops));
        Value& next = before[at(vehicle + 1, left - stops)];
        next = std::min(next, earlier + walks_[first_layer + stops]);
      }
    }
  }
  return others;
}

}  // namespace lexitour::lagrangian
