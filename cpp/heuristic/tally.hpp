// The figures of a whole plan, kept up from the routes that change.
#pragma once

#include <span>
#include <vector>

#include "heuristic/tours.hpp"

namespace lexitour::heuristic {

class Tally {
 public:
  Tally(const Instance& instance, Tours& tours)
      : instance_(&instance), tours_(&tours), costs_(instance.salesmen()) {}

  void update(Work& work);

  [[nodiscard]] double total() const { return total_; }
  [[nodiscard]] double longest() const { return costs_[dearest_]; }
  // The salesmen with too many stops or too few.
  [[nodiscard]] std::span<const int> miscounted() const { return miscounted_; }

 private:
  const Instance* instance_;
  Tours* tours_;
  std::vector<int> news_;
  std::vector<double> costs_;
  std::vector<int> miscounted_;
  double total_ = 0;
  int dearest_ = 0;
};

}  // namespace lexitour::heuristic
