// The sweep method (Gillett and Miller, 1974), for points. Each salesman gets a sector around the
// base, or part of one where sectors would be too thin, and always goes to the nearest of his
// stops.
#pragma once

#include <span>
#include <vector>

#include "heuristic/route_totals.hpp"
#include "model/space.hpp"

namespace lexitour::heuristic {

class Sweep {
 public:
  explicit Sweep(const Space& space)
      : space_(&space), is_due_(space.cities()), due_within_(space.regions()) {}

  // A route for each of the counts.
  Routes routes(int base, std::span<const int> cities, std::span<const int> counts);

 private:
  void set_due(int city, bool due);
  [[nodiscard]] int nearest_due(int city) const;

  const Space* space_;
  std::vector<bool> is_due_;
  std::vector<int> due_within_;  // by region
};

}  // namespace lexitour::heuristic
