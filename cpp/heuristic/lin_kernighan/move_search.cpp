#include "heuristic/lin_kernighan/move_search.hpp"

#include <algorithm>

namespace lexitour::heuristic::lin_kernighan {
namespace {

constexpr int kMostTrials = 10;
// Short steps leave time for more kicks. But a directed graph allows no step of two or four edges.
constexpr int kEdgesIfUndirected = 3;

std::pair<int, int> edge_between(int one, int other) { return std::minmax(one, other); }

}  // namespace

MoveSearch::MoveSearch(const RouteGraph& graph, const Candidates& candidates, Tour& tour)
    : graph_(&graph),
      candidates_(&candidates),
      tour_(&tour),
      edges_in_step_(graph.is_directed() ? kMostEdges : kEdgesIfUndirected) {}

Cost MoveSearch::improve(int first, int second, Work& work) {
  least_closing_weight_ = candidates_->at(first).front().weight;
  added_.clear();
  step_.ends[0] = first;
  step_.ends[1] = second;
  Cost in_hand = graph_->weight(first, second);
  Cost gain = 0;
  for (int trials = 0;; ++trials) {
    trial_.edges = 0;
    in_hand_after_trial_ = -kUnbounded;
    if (extend<1>(in_hand)) {
      gain += tour_->apply(step_.exchange(), work_);
      break;
    }
    if (trial_.edges == 0 || trials == kMostTrials) {
      if (trials > 0) tour_->undo(mark_, work_);
      gain = 0;
      break;
    }
    if (trials == 0) tour_->mark(mark_);
    gain += tour_->apply(trial_.exchange(), work_);
    const int last = 2 * trial_.edges - 1;
    for (int end = 1; end < last; end += 2) {
      added_.push_back(edge_between(trial_.ends[end], trial_.ends[end + 1]));
    }
    step_.ends[1] = trial_.ends[last];
    in_hand = in_hand_after_trial_;
  }
  work += 30 + std::exchange(work_, 0);
  return gain;
}

template <int kRemoved>
bool MoveSearch::extend(Cost in_hand) {
  const int from = step_.ends[2 * kRemoved - 1];
  const Tour::Links& present = tour_->links(from);
  for (const auto [weight, to] : candidates_->at(from)) {
    if (weight >= in_hand) break;
    if (present.has(to)) continue;
    work_ += 16;
    step_.ends[2 * kRemoved] = to;
    const Tour::Links& links = tour_->links(to);
    for (const int side : {0, 1}) {
      const int freed = links.nodes[side];
      if (graph_->is_fixed(to, freed) || removes<kRemoved>(to, freed)) continue;
      step_.ends[2 * kRemoved + 1] = freed;
      const Cost left = in_hand - weight + links.weights[side];
      if (left > least_closing_weight_ && closes_with_gain(kRemoved + 1, left)) return true;
      if (kRemoved + 1 == edges_in_step_) {
        if (left > in_hand_after_trial_) consider_for_trial(left);
      } else if constexpr (kRemoved + 1 < kMostEdges) {
        if (extend<kRemoved + 1>(left)) return true;
      }
    }
  }
  return false;
}

template <int kRemoved>
bool MoveSearch::removes(int one, int other) const {
  const auto& ends = step_.ends;
  for (int end = 0; end < 2 * kRemoved; ++end) {
    if (ends[end] == one && ends[end ^ 1] == other) return true;
  }
  return false;
}

bool MoveSearch::closes_with_gain(int edges, Cost in_hand) {
  const int last = step_.ends[2 * edges - 1];
  if (last == step_.ends[0] || graph_->weight(last, step_.ends[0]) >= in_hand) return false;
  step_.edges = edges;
  work_ += 40;
  return tour_->allows(step_.exchange());
}

// Its last edge must not be one that an earlier step has added, or the steps could go in circles.
void MoveSearch::consider_for_trial(Cost in_hand) {
  const int last = step_.ends[2 * edges_in_step_ - 1];
  const int before = step_.ends[2 * edges_in_step_ - 2];
  if (in_hand <= candidates_->at(last).front().weight) return;
  step_.edges = edges_in_step_;
  work_ += 40;
  if (std::ranges::count(added_, edge_between(before, last)) > 0 ||
      !tour_->allows(step_.exchange()))
    return;
  trial_ = step_;
  in_hand_after_trial_ = in_hand;
}

}  // namespace lexitour::heuristic::lin_kernighan
