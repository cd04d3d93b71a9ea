#include "bounds/radial_bound.hpp"

#include <algorithm>
#include <functional>
#include <numeric>
#include <utility>
#include <vector>

#include "bounds/fewest_vehicles.hpp"

namespace lexitour::bounds {
namespace {

// The shortest paths take quadratic time, because every leg is examined.
constexpr int kMostCitiesForPaths = 20'000;
// Under `total` the tree bound is better in the end, so it must not be delayed for long.
constexpr int kMostCitiesForTotal = 3000;

bool direct_is_shortest(const Instance& instance) {
  return instance.space != nullptr && instance.space->ruler().keeps_triangles();
}

bool has_time_for_paths(const Instance& instance) {
  return instance.cities <= (instance.longest() ? kMostCitiesForPaths : kMostCitiesForTotal);
}

// What rounding can take off so many routes with so many stops in all, against their direct trips.
Cost rounding_loss(const Instance& instance, Cost routes, Cost stops) {
  const Cost units = routes * (3 + (instance.space->ruler().dearest() >> 20)) + stops / 2 + 1;
  return multiplied(units, instance.rules.least_factor) + 1;
}

// Dijkstra's algorithm.
Task find_paths(const CheapestLegs* legs, bool outwards, bool direct, std::vector<Cost>* found) {
  const Instance& instance = legs->instance();
  std::vector<Cost>& distances = *found;
  distances.assign(instance.cities, kForbidden);
  std::vector<int> open(instance.cities - 1);
  std::iota(open.begin(), open.end(), 1);
  distances[kDepot] = 0;
  for (int last = kDepot; !open.empty() && distances[last] != kForbidden;) {
    for (const int city : open) {
      const Cost cost = outwards ? legs->cost(last, city) : legs->cost(city, last);
      if (cost != kForbidden) distances[city] = std::min(distances[city], distances[last] + cost);
    }
    if (direct) break;
    const auto nearest =
        std::ranges::min_element(open, {}, [&](int city) { return distances[city]; });
    last = *nearest;
    open.erase(nearest);
    co_yield 5 * std::ssize(open);
  }
}

}  // namespace

bool radial_bound_suits(const Instance& instance) {
  if (instance.cheapest < 0) return false;
  if (instance.space == nullptr) return instance.longest() && has_time_for_paths(instance);
  return instance.space->ruler().is_nearly_metric() || has_time_for_paths(instance);
}

Task raise_radial_bound(const CheapestLegs* legs, bool may_seek_paths, Cost* bound) {
  const Instance& instance = legs->instance();
  const bool is_rounded = instance.space != nullptr && !direct_is_shortest(instance) &&
                          instance.space->ruler().is_nearly_metric() &&
                          !(may_seek_paths && has_time_for_paths(instance));
  const bool direct = is_rounded || direct_is_shortest(instance);
  std::vector<Cost> there;
  for (Task task = find_paths(legs, true, direct, &there); !task.done();) co_yield task.step();
  std::vector<Cost> back = there;
  if (!instance.reversible) {
    for (Task task = find_paths(legs, false, direct, &back); !task.done();) co_yield task.step();
  }
  std::vector<std::pair<Cost, int>> trips;
  for (int city = 1; city < instance.cities; ++city) {
    if (instance.rules.may_skip(city) || std::max(there[city], back[city]) == kForbidden) continue;
    trips.emplace_back(there[city] + back[city], city);
  }
  std::ranges::sort(trips, std::greater());
  const FewestVehicles fewest_vehicles = FewestVehicles::tightest(instance);
  Cost sum = 0;
  Cost farthest = 0;
  for (FewestVehicles::Count count; const auto& [trip, city] : trips) {
    const Cost service = instance.rules.service_at(city);
    sum += fewest_vehicles.add(count, city) * trip + service;
    farthest = std::max(farthest, trip + service);
  }
  if (is_rounded) {
    sum -= rounding_loss(instance, fewest_vehicles.needed_for_all(), instance.cities - 1);
    farthest -=
        rounding_loss(instance, 1, std::ranges::max(instance.team, {}, &StopRange::most).most);
  }
  *bound = std::max(*bound, instance.least_charges + (instance.longest() ? farthest : sum));
}

}  // namespace lexitour::bounds
