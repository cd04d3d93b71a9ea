// A path through a route's graph, with exchanges of edges that can be undone.
#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <utility>
#include <vector>

#include "heuristic/lin_kernighan/route_graph.hpp"
#include "heuristic/lin_kernighan/two_level_list.hpp"

namespace lexitour::heuristic::lin_kernighan {

// It removes the edges between the ends 0 and 1, 2 and 3, and so on. The ends form one cycle or
// two, each of which joins its second end to its third, and so on, and its last end to its first.
struct Exchange {
  std::span<const int> ends;
  int second_cycle;  // its first end, or the number of ends if there is only one cycle

  [[nodiscard]] int edges() const { return static_cast<int>(ends.size() / 2); }
  // The end that this one is joined to.
  [[nodiscard]] int mate(int end) const {
    const int first = end < second_cycle ? 0 : second_cycle;
    const int last = (end < second_cycle ? second_cycle : 2 * edges()) - 1;
    if (end % 2 == 1) return end == last ? first : end + 1;
    return end == first ? last : end - 1;
  }
};

class Tour {
 public:
  // A node's two edges, in no order. So a reversal changes only those at its ends.
  struct Links {
    std::array<int, 2> nodes;
    std::array<Cost, 2> weights;

    [[nodiscard]] bool has(int node) const { return nodes[0] == node || nodes[1] == node; }
  };
  struct Mark {
    TwoLevelList::Layout layout;
    std::size_t changes = 0;
    std::uint64_t hash = 0;
  };

  explicit Tour(const RouteGraph& graph) : graph_(&graph) {}

  void assign(std::vector<int> path);
  [[nodiscard]] std::vector<int> path() const { return order_.path(); }

  [[nodiscard]] const Links& links(int node) const { return links_[node]; }
  [[nodiscard]] int position(int node) const { return order_.position(node); }
  // Not for the end.
  [[nodiscard]] int next(int node) const {
    const auto [one, other] = links_[node].nodes;
    return position(one) == position(node) + 1 ? one : other;
  }
  // Of the edges that have changed since assign().
  [[nodiscard]] std::uint64_t hash() const { return hash_; }

  // Whether it leaves one path, and no loop.
  bool allows(const Exchange& exchange);
  // Returns the gain.
  Cost apply(const Exchange& exchange, Work& work);

  void mark(Mark& mark) const;
  void undo(const Mark& mark, Work& work);
  // The nodes whose edges have changed since keep(), with the links that they had.
  [[nodiscard]] std::span<const std::pair<int, Links>> changes() const { return journal_; }
  // This voids all marks.
  void keep(Work& work);

 private:
  struct Cut {
    int position;  // after the removed edge
    int left;      // its end that comes first
    int rank;      // among the cuts
  };

  Cost relink(int node, int from, int to, Cost weight);

  const RouteGraph* graph_;
  TwoLevelList order_;
  std::vector<Links> links_;
  std::vector<std::pair<int, Links>> journal_;
  std::uint64_t hash_ = 0;

  // Of the last exchange that was asked about.
  std::vector<Cut> cuts_;
  std::vector<int> sorted_cuts_;
  std::vector<Stretch> stretches_;
};

}  // namespace lexitour::heuristic::lin_kernighan
