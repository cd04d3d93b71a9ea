// The least 1-tree of a route's sparse graph: a tree that spans the stops, and the lightest edges
// of the start and of the end. The multipliers are moved until it is almost a path (Held and Karp,
// 1971). It only steers the search, so unlike bounds/tree_bound.hpp it need not heed all legs.
#pragma once

#include <vector>

#include "heuristic/lin_kernighan/sparse_graph.hpp"

namespace lexitour::heuristic::lin_kernighan {

class OneTree {
 public:
  // A node, and the weight of the edge by which it joined the tree.
  struct Entry {
    Cost weight;
    int node;
  };

  OneTree(RouteGraph& graph, const SparseGraph& sparse) : graph_(&graph), sparse_(&sparse) {}

  // Takes so many subgradient steps, and leaves the tree of the last multipliers.
  Task ascend(int steps);

  // In the order of Prim's algorithm. The heaviest edge on the tree's way between two nodes weighs
  // as much as the heaviest entry after the first of them, up to the second.
  [[nodiscard]] const std::vector<Entry>& entries() const { return entries_; }

 private:
  Task span();
  void attach(int terminal);
  [[nodiscard]] double typical_spread() const;

  RouteGraph* graph_;
  const SparseGraph* sparse_;
  std::vector<Entry> entries_;
  std::vector<int> degrees_;
};

}  // namespace lexitour::heuristic::lin_kernighan
