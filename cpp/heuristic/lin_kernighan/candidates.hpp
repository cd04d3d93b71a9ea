// The few edges at each node that a move may add: those of least alpha-nearness, which is what the
// least 1-tree gains in weight if it must hold the edge (Helsgaun, 2000, "An effective
// implementation of the Lin-Kernighan traveling salesman heuristic").
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "heuristic/lin_kernighan/one_tree.hpp"

namespace lexitour::heuristic::lin_kernighan {

struct Candidate {
  Cost weight;
  int to;
};

class Candidates {
 public:
  Task choose(const RouteGraph& graph, const SparseGraph& sparse, const OneTree& tree);

  // Lightest first. There is at least one.
  [[nodiscard]] std::span<const Candidate> at(int node) const {
    return std::span(candidates_).subspan(node * kMostCandidates, counts_[node]);
  }

 private:
  static constexpr std::size_t kMostCandidates = 8;

  void offer(int node, Candidate candidate, Cost alpha);
  void add_bridges(int node, const RouteGraph& graph, const SparseGraph& sparse);
  void offer_edges_of(int terminal, const RouteGraph& graph);

  std::size_t most_by_alpha_ = 0;
  std::vector<Candidate> candidates_;
  std::vector<Cost> alphas_;  // beside the candidates, while they are chosen
  std::vector<std::uint8_t> counts_;
};

}  // namespace lexitour::heuristic::lin_kernighan
