#include "heuristic/lin_kernighan/kick.hpp"

#include <algorithm>
#include <array>

namespace lexitour::heuristic::lin_kernighan {
namespace {

constexpr int kMostBridges = 30;
constexpr int kLongestWalk = 120;
constexpr int kDrawsForLongEdge = 20;

// Half of the kicks start at an edge that is long for its place. Those decide the order of
// clusters.
int centre_of_kick(const RouteGraph& graph, const Candidates& candidates, const Tour& tour,
                   Random& random) {
  const auto excess = [&](int node) {
    return std::ranges::max(tour.links(node).weights) - candidates.at(node).front().weight;
  };
  int centre = random.below(graph.nodes());
  for (int draws = random.below(2) * kDrawsForLongEdge; draws > 0; --draws) {
    const int other = random.below(graph.nodes());
    if (excess(other) > excess(centre)) centre = other;
  }
  return centre;
}

int walk(const Candidates& candidates, const Tour& tour, int node, int steps, Random& random) {
  for (; steps > 0; --steps) {
    const auto choices = candidates.at(node);
    const int choice = random.below(static_cast<int>(choices.size()) + 2);
    node = choice < 2 ? tour.links(node).nodes[choice] : choices[choice - 2].to;
  }
  return node;
}

// Cuts the edge after each node, and turns the stretches A B C D E into A D C B E. Returns the
// gain.
Cost double_bridge(const RouteGraph& graph, Tour& tour, std::array<int, 4> nodes, Work& work) {
  for (int& node : nodes) {
    // The edge after an arrival, or after the end, is fixed.
    if (graph.is_directed() || node == RouteGraph::kEnd) node -= node % 2;
  }
  std::ranges::sort(nodes, {}, [&](int node) { return tour.position(node); });
  if (std::ranges::adjacent_find(nodes) != nodes.end()) return 0;
  std::array<int, 8> ends{};
  for (int end = 0; const int rank : {0, 2, 1, 3}) {
    ends[end++] = tour.next(nodes[rank]);
    ends[end++] = nodes[rank];
  }
  return tour.apply({ends, 4}, work);
}

}  // namespace

Cost kick(const RouteGraph& graph, const Candidates& candidates, Tour& tour, Random& random,
          Work& work) {
  const int centre = centre_of_kick(graph, candidates, tour, random);
  const int steps = 2 + random.below(kLongestWalk);
  Cost gain = 0;
  for (int bridges = 2 + random.below(kMostBridges); bridges > 0; --bridges) {
    std::array<int, 4> nodes{centre};
    for (int at = 1; at < 4; ++at) nodes[at] = walk(candidates, tour, nodes[at - 1], steps, random);
    gain += double_bridge(graph, tour, nodes, work);
    work += 100 + 20 * steps;
  }
  return -gain;
}

}  // namespace lexitour::heuristic::lin_kernighan
