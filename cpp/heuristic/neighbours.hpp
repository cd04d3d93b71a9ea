// Each stop's nearest other stops. Moves look only at these, so their cost does not grow with n.
#pragma once

#include <span>
#include <vector>

#include "model/instance.hpp"

namespace lexitour::heuristic {

class Neighbours {
 public:
  explicit Neighbours(const Instance& instance);

  // Nearest first, in either direction and in any of a few tables.
  [[nodiscard]] std::span<const int> of(int city) const {
    return std::span(lists_).subspan(city * count_, count_);
  }

  // How much dearer a good leg tends to be than the best. It sets the scale of temperatures.
  [[nodiscard]] double typical_detour() const { return typical_detour_; }

 private:
  std::size_t count_;
  std::vector<int> lists_;
  double typical_detour_ = 1;
};

}  // namespace lexitour::heuristic
