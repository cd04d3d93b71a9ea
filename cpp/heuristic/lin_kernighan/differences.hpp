// A kick in many places mostly does better in some and worse in others. This splits the edges in
// which the tours before and after it differ into alternating cycles, and takes the better side of
// each. It is the partition crossover, at a price that grows only with the number of those edges.
#pragma once

#include <vector>

#include "heuristic/lin_kernighan/tour.hpp"

namespace lexitour::heuristic::lin_kernighan {

class Differences {
 public:
  Differences(const RouteGraph& graph, Tour& tour)
      : graph_(&graph), tour_(&tour), unshared_(graph.nodes(), {kNone, kNone}) {}

  // Notes the tour's changes since it was last kept, as two tours: the earlier and the later.
  void note(Work& work);
  // The tour must now be one of those two. It takes from the other what makes it cheaper.
  void take_gains(bool is_later, Work& work);

 private:
  using Pair = std::array<int, 2>;
  static constexpr Pair kNone{RouteGraph::kNoNode, RouteGraph::kNoNode};

  // Its ends are as in an exchange that leads from the earlier tour to the later.
  struct Cycle {
    std::size_t first;
    std::size_t size;
    Cost gain;
    bool is_taken = false;
  };

  void trace_cycle(int start);
  int follow(int node, int tour);
  void try_cycles(Cycle& one, Cycle* other, bool is_later, Work& work);

  const RouteGraph* graph_;
  Tour* tour_;
  std::vector<std::array<Pair, 2>> unshared_;  // by node: its neighbours in just one of the tours
  std::vector<int> ends_;                      // of all cycles
  std::vector<Cycle> cycles_;
  std::vector<int> tried_;
};

}  // namespace lexitour::heuristic::lin_kernighan
