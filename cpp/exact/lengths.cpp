#include "exact/lengths.hpp"

#include <algorithm>

namespace lexitour::exact {

Lengths::Lengths(const Graph& graph)
    : graph_(&graph),
      left_(graph.members.size() + 1, {0, 0}),
      onward_(left_.size() * graph.cities, kNoWay),
      stops_(onward_.size()) {
  const int members = static_cast<int>(graph.members.size());
  for (int member = members - 1; member > 0; --member) {
    left_[member] = {left_[member + 1].least + graph.members[member].least,
                     left_[member + 1].most + graph.members[member].most};
  }
  left_[0] = {graph.cities - 1, graph.cities - 1};
  for (int member = 1; member < members; ++member) {
    const Member& before = graph.members[member - 1];
    left_[member] = {std::max(left_[member].least, left_[member - 1].least - before.most),
                     std::min(left_[member].most, left_[member - 1].most - before.least)};
    work_ += Work{left_[member - 1].most - left_[member - 1].least + 1} *
             (before.most - before.least + 1);
  }
  onward_[at(members, 0)] = 0;
}

StopRange Lengths::choices(int member, int left) const {
  return {std::max(graph_->members[member].least, left - left_[member + 1].most),
          std::min(graph_->members[member].most, left - left_[member + 1].least)};
}

Value Lengths::solve(std::span<const Value> walks) {
  walks_ = walks;
  for (int member = static_cast<int>(graph_->members.size()) - 1; member >= 0; --member) {
    const int first_layer = graph_->crews[graph_->members[member].crew].first_layer;
    for (int left = left_[member].least; left <= left_[member].most; ++left) {
      Value least = kNoWay;
      const StopRange range = choices(member, left);
      for (int stops = range.least; stops <= range.most; ++stops) {
        const Value value = walks[first_layer + stops] + onward(member + 1, left - stops);
        if (value >= least) continue;
        least = value;
        stops_[at(member, left)] = stops;
      }
      onward_[at(member, left)] = least;
    }
  }
  return onward(0, graph_->cities - 1);
}

Value Lengths::least_change(int member, int stops) const {
  Value least = kNoWay;
  for (int left = std::max(left_[member].least, stops); left <= left_[member].most; ++left) {
    const StopRange range = choices(member, left);
    if (stops < range.least || stops > range.most || !is_finite(onward(member, left))) continue;
    least = std::min(least, onward(member + 1, left - stops) - onward(member, left));
  }
  return least;
}

std::vector<Value> Lengths::others() const {
  std::vector<Value> others(graph_->layers, kNoWay);
  std::vector<Value> before(onward_.size(), kNoWay);
  before[at(0, graph_->cities - 1)] = 0;
  for (int member = 0; member < std::ssize(graph_->members); ++member) {
    const int first_layer = graph_->crews[graph_->members[member].crew].first_layer;
    for (int left = left_[member].least; left <= left_[member].most; ++left) {
      const Value earlier = before[at(member, left)];
      const StopRange range = choices(member, left);
      for (int stops = range.least; stops <= range.most; ++stops) {
        Value& other = others[first_layer + stops];
        other = std::min(other, earlier + onward(member + 1, left - stops));
        Value& next = before[at(member + 1, left - stops)];
        next = std::min(next, earlier + walks_[first_layer + stops]);
      }
    }
  }
  return others;
}

}  // namespace lexitour::exact
