// The search for one improving move (Lin and Kernighan, 1973, "An effective heuristic algorithm for
// the traveling-salesman problem"), in steps of up to three edges, or five in a directed graph.
//
// A step removes and adds edges in turn, as long as those removed outweigh those added. If no way
// to close the path gains, the step that leaves the most in hand is made on trial, and the next one
// begins by removing its closing edge.
#pragma once

#include <array>
#include <utility>
#include <vector>

#include "heuristic/lin_kernighan/candidates.hpp"
#include "heuristic/lin_kernighan/tour.hpp"

namespace lexitour::heuristic::lin_kernighan {

class MoveSearch {
 public:
  MoveSearch(const RouteGraph& graph, const Candidates& candidates, Tour& tour);

  // Seeks a move that removes this edge of the tour, makes it, and returns its gain. If it finds
  // none, it returns 0 and the tour is as it was.
  Cost improve(int first, int second, Work& work);

 private:
  static constexpr int kMostEdges = 5;

  struct Step {
    std::array<int, 2 * kMostEdges> ends{};
    int edges = 0;

    [[nodiscard]] Exchange exchange() const {
      return {std::span(ends).first(2 * edges), 2 * edges};
    }
  };

  // With so many edges removed. Returns whether `step_` has become one that gains.
  template <int kRemoved>
  bool extend(Cost in_hand);
  template <int kRemoved>
  [[nodiscard]] bool removes(int one, int other) const;
  bool closes_with_gain(int edges, Cost in_hand);
  void consider_for_trial(Cost in_hand);

  const RouteGraph* graph_;
  const Candidates* candidates_;
  Tour* tour_;
  int edges_in_step_;

  Step step_;
  Step trial_;
  Cost in_hand_after_trial_ = 0;
  Cost least_closing_weight_ = 0;
  std::vector<std::pair<int, int>> added_;  // by the steps on trial
  Tour::Mark mark_;
  Work work_ = 0;
};

}  // namespace lexitour::heuristic::lin_kernighan
