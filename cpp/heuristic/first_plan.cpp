#include "heuristic/first_plan.hpp"

#include <algorithm>
#include <numeric>

#include "heuristic/sectors.hpp"

namespace lexitour::heuristic {
namespace {

// The leasts, and the other stops as evenly as the mosts allow.
std::vector<int> stop_counts(const Instance& instance) {
  std::vector<int> counts;
  int left = instance.cities - 1;
  for (const StopRange range : instance.team) left -= counts.emplace_back(range.least);
  for (int level = 1; left > 0; ++level) {
    for (int salesman = 0; salesman < instance.salesmen() && left > 0; ++salesman) {
      if (counts[salesman] >= std::min(level, instance.team[salesman].most)) continue;
      ++counts[salesman];
      --left;
    }
  }
  return counts;
}

}  // namespace

Routes first_routes(const Instance& instance, const Fares& fares) {
  if (instance.space != nullptr) return routes_by_sector(*instance.space, stop_counts(instance));
  std::vector<int> left(instance.cities - 1);
  std::iota(left.begin(), left.end(), 1);
  Routes routes;
  int here = kDepot;
  for (const int stops : stop_counts(instance)) {
    const int salesman = static_cast<int>(routes.size());
    std::vector<int>& route = routes.emplace_back();
    // A route starts near the end of the last, so that no lone cities are left behind.
    for (int leg = 0; leg < stops; ++leg) {
      const auto nearest = std::ranges::min_element(
          left, {}, [&](int city) { return fares(salesman, leg, here, city); });
      here = route.emplace_back(*nearest);
      left.erase(nearest);
    }
  }
  return routes;
}

}  // namespace lexitour::heuristic
