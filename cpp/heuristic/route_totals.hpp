// All that the cost evaluator needs to know of a route.
#pragma once

#include <vector>

#include "resources/resources.hpp"

namespace lexitour::heuristic {

using Routes = std::vector<std::vector<int>>;
using Sums = Resources::Sums;
using OrderSegments = Resources::Segments<OrderDependent>;
using OrderExcess = Resources::Amounts<OrderDependent>;

struct RouteTotals {
  double cost = 0;
  int stops = 0;
  [[no_unique_address]] Sums sums{};                 // of the additive resources
  [[no_unique_address]] OrderExcess order_excess{};  // of those that depend on order
  Cost charges = 0;
};

}  // namespace lexitour::heuristic
