#include "model/instance.hpp"

#include <algorithm>
#include <functional>
#include <stdexcept>

#include "model/space.hpp"

namespace lexitour {
namespace {

void require(bool holds, const char* message) {
  if (!holds) throw std::invalid_argument(message);
}

// In tiles, as reading down a column of a large table is slow.
bool is_symmetric(const Instance& instance, int table) {
  constexpr int kTile = 32;
  for (int first = 0; first < instance.cities; first += kTile) {
    for (int from = first; from < instance.cities; ++from) {
      for (int to = first; to < std::min(from, first + kTile); ++to) {
        if (instance.cost(table, from, to) != instance.cost(table, to, from)) return false;
      }
    }
  }
  return true;
}

}  // namespace

Cost Instance::distance(int from, int to) const { return space->cost(from, to); }

int Instance::most_routes() const {
  const auto able = std::ranges::count_if(team, [](StopRange stops) { return stops.most > 0; });
  return std::min(static_cast<int>(able), cities - 1);
}

std::vector<int> Instance::mosts_of_fewest_routes() const {
  std::vector<StopRange> sorted = team;
  std::ranges::sort(sorted, std::greater(), &StopRange::most);
  std::vector<int> mosts;
  for (int left = cities - 1; left > 0; left -= mosts.back()) {
    mosts.push_back(sorted[mosts.size()].most);
  }
  return mosts;
}

void Instance::survey() {
  require(cities >= 2 && tables >= 1 && !team.empty(), "an instance needs a stop and a salesman");
  require(space != nullptr ? by == CostKind::kShared
                           : costs.size() == static_cast<std::size_t>(tables) * cities * cities,
          "the costs have the wrong shape");
  std::int64_t least = 0;
  std::int64_t most = 0;
  for (int salesman = 0; salesman < salesmen(); ++salesman) {
    const StopRange stops = team[salesman];
    require(0 <= stops.least && stops.least <= stops.most && stops.most < cities, "bad stops");
    require(table_of(salesman, stops.most) < tables, "too few cost tables");
    least += stops.least;
    most += stops.most;
  }
  require(least < cities && most >= cities - 1, "stops do not add up");
  require(facilities() == (by == CostKind::kFacility ? tables : 0), "one limit a facility");
  require(std::ranges::all_of(facility_limits, [](int limit) { return limit >= 0; }), "bad limit");
  for (const Cost cost : costs) {
    cheapest = std::min(cheapest, cost);
    dearest = std::max(dearest, cost == kForbidden ? 0 : cost);
  }
  if (space != nullptr) dearest = space->ruler().dearest();
  const Cost largest = kLargestSum / most_legs();
  require(-largest <= cheapest && dearest <= largest, "a cost is out of range");
  for (int table = 0; table < tables && space == nullptr; ++table) {
    symmetric = symmetric && is_symmetric(*this, table);
    for (int city = 0; city < cities; ++city) {
      require(cost(table, city, city) == kForbidden, "the diagonal must be forbidden");
    }
  }
}

}  // namespace lexitour
