// The vehicle types among which a route can choose. Two salesmen are in one group if a route is the
// same for both but for his factor, his fixed cost, and his limits on sums.
#pragma once

#include <span>
#include <vector>

#include "model/instance.hpp"

namespace lexitour::heuristic {

class Fleet {
 public:
  using Type = std::vector<int>;  // its salesmen

  explicit Fleet(const Instance& instance);

  // Whether vehicles have prices, and some group has several types.
  [[nodiscard]] bool is_mixed() const { return is_mixed_; }
  [[nodiscard]] std::span<const Type> types_beside(int salesman) const {
    return types_in_group_[groups_.of(salesman)];
  }
  [[nodiscard]] bool are_alike(int one, int other) const { return types_.alike(one, other); }
  [[nodiscard]] bool can_swap(int one, int other) const {
    return groups_.alike(one, other) && !are_alike(one, other);
  }

 private:
  Partition groups_;
  Partition types_;
  std::vector<std::vector<Type>> types_in_group_;
  bool is_mixed_ = false;
};

}  // namespace lexitour::heuristic
