#include "heuristic/lin_kernighan/one_tree.hpp"

#include <algorithm>
#include <cmath>
#include <queue>

namespace lexitour::heuristic::lin_kernighan {
namespace {

constexpr int kFirstStop = RouteGraph::kFirstStop;
constexpr int kNodesBetweenPauses = 1024;

constexpr double kFirstStepSize = 0.7;  // in typical spreads
constexpr double kLastDecay = 0.005;
constexpr double kShareOfNewSubgradient = 0.4;
constexpr double kLargestMultiplier = 0x1p50;

}  // namespace

Task OneTree::ascend(int steps) {
  const double first_size = kFirstStepSize * typical_spread();
  std::vector<double> directions(graph_->nodes());
  for (int step = 0;; ++step) {
    for (Task task = span(); !task.done();) co_yield task.step();
    if (step == steps) break;
    const double size = first_size * std::pow(kLastDecay, static_cast<double>(step) / steps);
    for (int node = kFirstStop; node < graph_->nodes(); ++node) {
      directions[node] += kShareOfNewSubgradient * (degrees_[node] - 2 - directions[node]);
      Cost& multiplier = graph_->multipliers[node];
      const double moved = static_cast<double>(multiplier) + size * std::min(directions[node], 3.0);
      multiplier = static_cast<Cost>(std::clamp(moved, -kLargestMultiplier, kLargestMultiplier));
    }
  }
}

// Of the costs of the edges at a node: from the least to the median.
double OneTree::typical_spread() const {
  std::vector<Cost> spreads{0};
  std::vector<Cost> costs;
  const int stride = 1 + graph_->nodes() / 2000 * 2;
  for (int node = kFirstStop; node < graph_->nodes(); node += stride) {
    costs.clear();
    for (const auto [to, cost] : sparse_->at(node)) {
      if (!graph_->is_fixed(node, to)) costs.push_back(cost);
    }
    std::ranges::sort(costs);
    if (!costs.empty()) spreads.push_back(costs[costs.size() / 2] - costs.front());
  }
  const auto typical = spreads.begin() + std::ssize(spreads) * 3 / 4;
  std::ranges::nth_element(spreads, typical);
  return static_cast<double>(*typical);
}

Task OneTree::span() {
  const int nodes = graph_->nodes();
  const std::vector<Cost>& multipliers = graph_->multipliers;
  constexpr Cost kInTree = -kForbidden;
  std::vector<Cost> lightest(nodes, kUnbounded);
  std::vector<int> parents(nodes, RouteGraph::kNoNode);
  // Ties are broken, as the order of a heap's equal items differs between libraries.
  const auto is_heavier = [](const Entry& one, const Entry& other) {
    return one.weight != other.weight ? one.weight > other.weight : one.node > other.node;
  };
  std::priority_queue<Entry, std::vector<Entry>, decltype(is_heavier)> fringe;
  entries_.clear();
  degrees_.assign(nodes, 0);
  Work work = 0;
  for (fringe.push({0, kFirstStop}); std::ssize(entries_) < nodes - kFirstStop;) {
    const int node = fringe.top().node;
    const Cost weight = fringe.top().weight;
    fringe.pop();
    work += 30;
    if (std::exchange(lightest[node], kInTree) == kInTree) continue;
    entries_.push_back({weight, node});
    if (parents[node] != RouteGraph::kNoNode) {
      ++degrees_[node];
      ++degrees_[parents[node]];
    }
    for (const auto [to, cost] : sparse_->at(node)) {
      const Cost offered =
          graph_->is_fixed(node, to) ? -kUnbounded : cost + multipliers[node] + multipliers[to];
      work += 4;
      if (offered >= lightest[to]) continue;
      lightest[to] = offered;
      parents[to] = node;
      fringe.push({offered, to});
    }
    if (entries_.size() % kNodesBetweenPauses == 0) co_yield std::exchange(work, 0);
  }
  attach(RouteGraph::kStart);
  attach(RouteGraph::kEnd);
  co_yield work + 15 * Work{nodes};
}

// Its multiplier makes its edge as heavy as the others there, however far off a base may be.
void OneTree::attach(int terminal) {
  Entry best{kUnbounded, kFirstStop};
  for (int node = kFirstStop; node < graph_->nodes(); ++node) {
    if (!graph_->may_join(terminal, node)) continue;
    const Cost weight = graph_->weight(terminal, node);
    if (weight < best.weight) best = {weight, node};
  }
  ++degrees_[best.node];
  Cost lightest = kUnbounded;
  for (const auto [to, cost] : sparse_->at(best.node)) {
    if (!graph_->is_fixed(best.node, to))
      lightest = std::min(lightest, graph_->weight(best.node, to));
  }
  if (lightest != kUnbounded) graph_->multipliers[terminal] += lightest - best.weight;
}

}  // namespace lexitour::heuristic::lin_kernighan
