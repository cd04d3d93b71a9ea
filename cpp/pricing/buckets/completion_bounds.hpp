// What it costs at least to complete a path, read off a whole pass from the other side.
#pragma once

#include <vector>

#include "pricing/buckets/labelling.hpp"

namespace lexitour::pricing::buckets {

class CompletionBounds {
 public:
  CompletionBounds(const Graph& graph, const Labelling& opposite, Work& work);

  // For a path with so many stops before this city, and this main level at it. It includes the
  // convexity dual, and is kUnbounded if there is no completion.
  [[nodiscard]] Cost at(int city, int stops, Cost level) const {
    return bounds_[row_of(city, stops) + graph_->bucket_of(graph_->room[0] - level)];
  }
  [[nodiscard]] const Labelling& labelling() const { return *opposite_; }

 private:
  [[nodiscard]] std::size_t row_of(int city, int stops) const {
    return (static_cast<std::size_t>(stops) * cities_ + city) * buckets_;
  }

  const Graph* graph_;
  const Labelling* opposite_;
  int cities_;
  int buckets_;
  std::vector<Cost> bounds_;
};

}  // namespace lexitour::pricing::buckets
