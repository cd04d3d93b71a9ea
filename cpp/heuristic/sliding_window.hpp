// Where moves start. In a large problem that is a window that slides over the cities: those near
// in number are near on the map, so the work stays within the processor's cache.
#pragma once

#include <algorithm>

#include "model/random.hpp"

namespace lexitour::heuristic {

class SlidingWindow {
 public:
  explicit SlidingWindow(int cities) : stops_(cities - 1), width_(std::min(stops_, kWidest)) {}

  void shift() { first_ = (first_ + kWidest / 4) % stops_; }

  int city(Random& random) const {
    const int stop = first_ + random.below(width_);
    return 1 + stop - (stop < stops_ ? 0 : stops_);
  }

 private:
  static constexpr int kWidest = 2048;

  int stops_;
  int width_;
  int first_ = 0;
};

}  // namespace lexitour::heuristic
