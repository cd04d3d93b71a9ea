#include "exact/round_trip.hpp"

#include <algorithm>
#include <functional>
#include <numeric>
#include <utility>
#include <vector>

namespace lexitour::exact {
namespace {

// Shortest paths look at every leg.
constexpr int kMostCitiesForPaths = 20'000;
// There the tree bound does better in the end, and must not wait long.
constexpr int kMostCitiesForTotal = 3000;

bool direct_is_shortest(const Instance& instance) {
  return instance.space != nullptr && instance.space->ruler().keeps_triangles();
}

// Dijkstra's algorithm.
Task find_paths(const CheapestLegs* legs, bool outwards, std::vector<Cost>* found) {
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
    if (direct_is_shortest(instance)) break;
    const auto nearest =
        std::ranges::min_element(open, {}, [&](int city) { return distances[city]; });
    last = *nearest;
    open.erase(nearest);
    co_yield 5 * std::ssize(open);
  }
}

}  // namespace

bool round_trips_suit(const Instance& instance) {
  if (direct_is_shortest(instance)) return true;
  if (instance.longest()) return instance.cheapest >= 0 && instance.cities <= kMostCitiesForPaths;
  return instance.space != nullptr && instance.cities <= kMostCitiesForTotal;
}

Task seek_round_trips(const CheapestLegs* legs, Cost* bound) {
  std::vector<Cost> there;
  for (Task task = find_paths(legs, true, &there); !task.done();) co_yield task.step();
  std::vector<Cost> back = there;
  if (!legs->instance().symmetric) {
    for (Task task = find_paths(legs, false, &back); !task.done();) co_yield task.step();
  }
  std::vector<Cost> trips;
  for (int city = 1; city < legs->instance().cities; ++city) {
    trips.push_back(std::max(there[city], back[city]) == kForbidden ? 0 : there[city] + back[city]);
  }
  std::ranges::sort(trips, std::greater());
  Cost sum = 0;
  for (int rank = 0; const int most : legs->instance().mosts_of_fewest_routes()) {
    sum += trips[std::exchange(rank, rank + most)];
  }
  *bound = std::max(*bound, legs->instance().longest() ? trips.front() : sum);
}

}  // namespace lexitour::exact
