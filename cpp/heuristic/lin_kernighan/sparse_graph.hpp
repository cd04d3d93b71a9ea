// The edges of a route's graph that a good path might use: a few short ones at each node, and those
// of the present path, which keep the graph connected.
#pragma once

#include <span>
#include <vector>

#include "heuristic/lin_kernighan/route_graph.hpp"
#include "model/neighbours.hpp"
#include "model/task.hpp"

namespace lexitour::heuristic::lin_kernighan {

struct Edge {
  int to;
  Cost cost;
};

// It has no edges of the start and the end, as an open route may end anywhere.
class SparseGraph {
 public:
  SparseGraph(const Instance& instance, const Neighbours& neighbours, const RouteGraph& graph)
      : instance_(&instance), neighbours_(&neighbours), graph_(&graph) {}

  // The nearest points may all lie to one side. Looking around finds those to the other sides too.
  Task build(std::span<const int> path, bool looks_around);

  [[nodiscard]] std::span<const Edge> at(int node) const {
    return std::span(edges_).subspan(firsts_[node], firsts_[node + 1] - firsts_[node]);
  }

 private:
  Task pair_in_table();
  Task pair_neighbours();
  Task pair_around();
  Task list_edges();

  const Instance* instance_;
  const Neighbours* neighbours_;
  const RouteGraph* graph_;
  std::vector<std::pair<int, int>> pairs_;
  std::vector<Edge> edges_;
  std::vector<std::size_t> firsts_;  // of each node's edges
};

}  // namespace lexitour::heuristic::lin_kernighan
