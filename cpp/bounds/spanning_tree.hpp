// Minimum spanning trees on the stops, without the depot, under the Lagrangian edge weights.
#pragma once

#include <vector>

#include "bounds/edge_weights.hpp"
#include "model/task.hpp"

namespace lexitour::bounds {

class SpanningTree {
 public:
  explicit SpanningTree(const EdgeWeights& weights) : weights_(&weights) {}

  // Finds the tree in the complete graph, and adds its edges to the sparse graph.
  Task span_all_legs();
  // Finds the tree in the sparse graph, which must be connected, as it is after span_all_legs().
  Task span_edges();

  void add_edge(const Edge& edge);
  [[nodiscard]] const std::vector<Edge>& tree() const { return tree_; }

 private:
  // An edge of the contracted graph: its ends are components.
  struct Link {
    int one;
    int other;
    Cost weight;
    std::size_t edge;
  };

  Task span_table();
  Task span_space();
  void start_components();
  void join_components();
  int component_of(int city);

  const EdgeWeights* weights_;
  std::vector<Edge> edges_;
  std::vector<Edge> tree_;

  // Linked lists of the edges from each city to higher-numbered ones: the heads, and then the
  // links.
  std::vector<int> last_edge_;
  std::vector<int> earlier_edge_;

  std::vector<int> components_;
  std::vector<int> parents_;
  std::vector<Edge> best_exits_;  // by component
  std::vector<Link> links_;
};

}  // namespace lexitour::bounds
