#include "heuristic/first_plan.hpp"

#include <algorithm>
#include <numeric>

#include "heuristic/sectors.hpp"

namespace lexitour::heuristic {
namespace {

// The leasts, and the other stops as evenly as the mosts allow.
std::vector<int> stop_counts(const Instance& instance) {
  const auto count_at = [](StopRange stops, int level) {
    return std::clamp(level, stops.least, stops.most);
  };
  const auto left_at = [&](int level) {
    std::int64_t left = instance.cities - 1;
    for (const StopRange stops : instance.team) left -= count_at(stops, level);
    return left;
  };
  int level = 0;
  for (int step = 1 << 30; step > 0; step /= 2) {
    if (level + step < instance.cities && left_at(level + step) >= 0) level += step;
  }
  std::vector<int> counts;
  counts.reserve(instance.team.size());
  for (std::int64_t left = left_at(level); const StopRange stops : instance.team) {
    counts.push_back(count_at(stops, left > 0 ? level + 1 : level));
    left -= counts.back() - count_at(stops, level);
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
