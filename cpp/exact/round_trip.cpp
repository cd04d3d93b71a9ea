#include "exact/round_trip.hpp"

#include <algorithm>
#include <numeric>
#include <vector>

namespace lexitour::exact {
namespace {

// Dijkstra's algorithm.
template <class LegCost>
std::vector<Cost> distances_from_depot(int cities, LegCost leg_cost) {
  std::vector<Cost> distances(cities, kForbidden);
  std::vector<int> open(cities - 1);
  std::iota(open.begin(), open.end(), 1);
  distances[kDepot] = 0;
  for (int last = kDepot; !open.empty() && distances[last] != kForbidden;) {
    for (const int city : open) {
      const Cost cost = leg_cost(last, city);
      if (cost != kForbidden) distances[city] = std::min(distances[city], distances[last] + cost);
    }
    const auto nearest =
        std::ranges::min_element(open, {}, [&](int city) { return distances[city]; });
    last = *nearest;
    open.erase(nearest);
  }
  return distances;
}

}  // namespace

Cost farthest_round_trip(const Instance& instance, const AssignmentBound& assignment, Work& work) {
  const auto outwards = [&](int from, int to) { return assignment.cheapest(from)[to]; };
  const auto homewards = [&](int to, int from) { return outwards(from, to); };
  const std::vector<Cost> there = distances_from_depot(instance.cities, outwards);
  const std::vector<Cost> back =
      instance.symmetric ? there : distances_from_depot(instance.cities, homewards);
  Cost farthest = 0;
  for (int city = 1; city < instance.cities; ++city) {
    if (std::max(there[city], back[city]) == kForbidden) continue;
    farthest = std::max(farthest, there[city] + back[city]);
  }
  work += Work{instance.cities} * instance.cities;
  return farthest;
}

}  // namespace lexitour::exact
