// What the search is given: the letters, and the rules that a word must keep.

#pragma once

#include <vector>

#include "paper/wide.hpp"

namespace lexitour::paper {

struct Letter {
  Wide cost;
  int origin;
  int target;
  int layer;

  bool stays_home() const { return origin == target; }
};

struct StopRange {
  int least;
  int most;
};

// Shared costs and costs by facility differ only in their layer limits.
enum class LayerRule { kAny, kSalesman, kLeg };

struct Rules {
  int cities;
  int depot;
  LayerRule layer_rule;
  std::vector<StopRange> stop_ranges;
  std::vector<int> layer_limits;

  int salesmen() const { return static_cast<int>(stop_ranges.size()); }
};

}  // namespace lexitour::paper
