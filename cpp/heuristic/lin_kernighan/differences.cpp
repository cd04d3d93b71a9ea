#include "heuristic/lin_kernighan/differences.hpp"

#include <algorithm>
#include <functional>
#include <ranges>

namespace lexitour::heuristic::lin_kernighan {
namespace {

constexpr int kEarlier = 0;
constexpr int kLater = 1;
constexpr int kNoNode = RouteGraph::kNoNode;
constexpr std::size_t kMostEnds = 400;
constexpr int kMostPairs = 200;

}  // namespace

void Differences::note(Work& work) {
  // A node's first entry has its earlier links, so that one is read last.
  for (const auto& [node, earlier] : std::views::reverse(tour_->changes())) {
    const Tour::Links& later = tour_->links(node);
    for (const int side : {0, 1}) {
      const int removed = earlier.nodes[side];
      const int added = later.nodes[side];
      unshared_[node][kEarlier][side] = later.has(removed) ? kNoNode : removed;
      unshared_[node][kLater][side] = earlier.has(added) ? kNoNode : added;
    }
  }
  ends_.clear();
  cycles_.clear();
  for (const auto& [node, earlier] : tour_->changes()) {
    if (unshared_[node][kEarlier] != kNone) trace_cycle(node);
  }
  work += 10 * std::ssize(tour_->changes()) + 20 * std::ssize(ends_);
}

// Each node has as many unshared edges in one tour as in the other, so the walk ends at its start.
void Differences::trace_cycle(int start) {
  Cycle cycle{ends_.size(), 0, 0};
  for (int node = start; unshared_[node][kEarlier] != kNone; cycle.size += 2) {
    const int freed = follow(node, kEarlier);
    const int joined = follow(freed, kLater);
    ends_.insert(ends_.end(), {node, freed});
    cycle.gain += graph_->cost(node, freed) - graph_->cost(freed, joined);
    cycle.gain = std::clamp(cycle.gain, -kLargestSum, kLargestSum);
    node = joined;
  }
  if (cycle.size <= kMostEnds) cycles_.push_back(cycle);
}

// Strikes off an edge at both its ends, and returns the far one.
int Differences::follow(int node, int tour) {
  Pair& own = unshared_[node][tour];
  const int other = std::exchange(own[own[0] == kNoNode ? 1 : 0], kNoNode);
  Pair& theirs = unshared_[other][tour];
  theirs[theirs[0] == node ? 0 : 1] = kNoNode;
  return other;
}

void Differences::take_gains(bool is_later, Work& work) {
  if (cycles_.size() < 2) return;
  if (is_later) {
    for (Cycle& cycle : cycles_) cycle.gain = -cycle.gain;
  }
  std::ranges::stable_sort(cycles_, std::greater(), &Cycle::gain);
  for (Cycle& cycle : cycles_) {
    if (cycle.gain > 0) try_cycles(cycle, nullptr, is_later, work);
  }
  // A cycle that closes a loop may be mended by another.
  std::erase_if(cycles_, [](const Cycle& cycle) { return cycle.is_taken; });
  int pairs = 0;
  for (auto one = cycles_.begin(); one != cycles_.end(); ++one) {
    for (auto other = one + 1; other != cycles_.end() && !one->is_taken; ++other) {
      if (one->gain + other->gain <= 0 || ++pairs > kMostPairs) break;
      if (!other->is_taken) try_cycles(*one, &*other, is_later, work);
    }
  }
}

void Differences::try_cycles(Cycle& one, Cycle* other, bool is_later, Work& work) {
  tried_.clear();
  for (const Cycle* cycle : {&one, other}) {
    if (cycle == nullptr) continue;
    const auto ends = std::span(ends_).subspan(cycle->first, cycle->size);
    // From its second end on, a cycle removes the later edges and adds the earlier.
    std::ranges::rotate_copy(ends, ends.begin() + (is_later ? 1 : 0), std::back_inserter(tried_));
  }
  const Exchange exchange{tried_, static_cast<int>(one.size)};
  work += std::ssize(tried_) * (10 + std::ssize(tried_) / 8);
  if (!tour_->allows(exchange)) return;
  tour_->apply(exchange, work);
  one.is_taken = true;
  if (other != nullptr) other->is_taken = true;
}

}  // namespace lexitour::heuristic::lin_kernighan
