// The cost of each leg in the table where it is least, for the bounds that ignore who takes it.
#pragma once

#include <algorithm>
#include <span>
#include <vector>

#include "model/instance.hpp"
#include "model/space.hpp"

namespace lexitour::exact {

class CheapestLegs {
 public:
  explicit CheapestLegs(const Instance& instance) : instance_(&instance) {
    if (instance.tables == 1) return;
    least_.assign(instance.costs.size() / instance.tables, kForbidden);
    for (int table = 0; table < instance.tables; ++table) {
      std::ranges::transform(least_, std::span(instance.row(table, 0), least_.size()),
                             least_.begin(),
                             [](Cost one, Cost other) { return std::min(one, other); });
    }
  }

  [[nodiscard]] const Instance& instance() const { return *instance_; }

  // Not for points.
  [[nodiscard]] const Cost* row(int from) const {
    if (least_.empty()) return instance_->row(0, from);
    return &least_[static_cast<std::size_t>(from) * instance_->cities];
  }

  [[nodiscard]] Cost cost(int from, int to) const {
    return instance_->space != nullptr ? instance_->space->cost(from, to) : row(from)[to];
  }
  [[nodiscard]] Cost either_way(int one, int other) const {
    return instance_->symmetric ? cost(one, other) : std::min(row(one)[other], row(other)[one]);
  }

 private:
  const Instance* instance_;
  std::vector<Cost> least_;  // empty if there is one table
};

}  // namespace lexitour::exact
