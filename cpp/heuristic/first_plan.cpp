#include "heuristic/first_plan.hpp"

#include <algorithm>
#include <cstdint>
#include <utility>

#include "heuristic/sectors.hpp"
#include "heuristic/squads.hpp"

namespace lexitour::heuristic {
namespace {

constexpr double kFill = 0.9;  // of a capacity, as stops differ in demand

// The leasts, and the other stops as evenly as the mosts allow.
std::vector<int> even_counts(const std::vector<StopRange>& team, int stops) {
  const auto count_at = [](StopRange range, int level) {
    return std::clamp(level, range.least, range.most);
  };
  const auto left_at = [&](int level) {
    std::int64_t left = stops;
    for (const StopRange range : team) left -= count_at(range, level);
    return left;
  };
  int level = 0;
  for (int step = 1 << 30; step > 0; step /= 2) {
    if (level + step <= stops && left_at(level + step) >= 0) level += step;
  }
  std::vector<int> counts;
  counts.reserve(team.size());
  for (std::int64_t left = left_at(level); const StopRange range : team) {
    counts.push_back(count_at(range, left > 0 ? level + 1 : level));
    left -= counts.back() - count_at(range, level);
  }
  return counts;
}

// Full loads need the fewest trips, so they come before evenness, unless dear routes matter.
std::vector<int> stop_counts(const Instance& instance, const Squad& squad) {
  const Rules& rules = instance.rules;
  const int stops = static_cast<int>(squad.cities.size());
  std::vector<StopRange> team;
  int spare = stops;
  for (const int salesman : squad.salesmen)
    spare -= team.emplace_back(instance.team[salesman]).least;
  if (!rules.has_loads() || instance.caps_routes()) return even_counts(team, stops);
  for (std::size_t member = 0; member < team.size(); ++member) {
    auto& [least, most] = team[member];
    const double carried = kFill *
                           static_cast<double>(rules.terms[squad.salesmen[member]].capacity) /
                           rules.mean_demand;
    const int more =
        static_cast<int>(std::clamp<double>(carried - least, 0, std::min(spare, most - least)));
    least += more;
    spare -= more;
  }
  return even_counts(team, stops);
}

Routes routes_by_nearest(const Fares& fares, Squad squad, const std::vector<int>& counts) {
  Routes routes;
  int here = kDepot;
  for (const int stops : counts) {
    const int salesman = squad.salesmen[routes.size()];
    std::vector<int>& route = routes.emplace_back();
    // A route starts near the end of the last, so that no lone cities are left behind.
    for (int leg = 0; leg < stops; ++leg) {
      const auto nearest = std::ranges::min_element(
          squad.cities, {}, [&](int city) { return fares(salesman, leg, here, city); });
      here = route.emplace_back(*nearest);
      squad.cities.erase(nearest);
    }
  }
  return routes;
}

// Leaves out the optional stops that would break a limit, or that lack an allowed leg in or home.
void trim(const Instance& instance, const Fares& fares, int salesman, std::vector<int>& route) {
  const Rules& rules = instance.rules;
  const Terms& terms = rules.terms[salesman];
  const double most_cost = std::min(static_cast<double>(terms.max_cost), fares.penalty() / 2);
  int spare = static_cast<int>(route.size()) - instance.team[salesman].least;
  Workload kept;
  for (const int city : route) kept.load += rules.may_skip(city) ? 0 : rules.demand(city);
  for (int here = kDepot; const int city : std::exchange(route, {})) {
    const double cost = kept.cost + fares(salesman, kept.stops, here, city);
    const Cost load = kept.load + (rules.may_skip(city) ? rules.demand(city) : 0);
    const bool fits =
        load <= terms.capacity && cost + fares(salesman, kept.stops + 1, city, kDepot) <= most_cost;
    if (!fits && rules.may_skip(city) && spare-- > 0) continue;
    kept = {cost, kept.stops + 1, load};
    here = route.emplace_back(city);
  }
}

}  // namespace

Routes first_routes(const Instance& instance, const Fares& fares, const Neighbours& neighbours) {
  Routes routes(instance.salesmen());
  for (const Squad& squad : squads_of(instance, fares, neighbours)) {
    const std::vector<int> counts = stop_counts(instance, squad);
    const int base = instance.rules.terms[squad.salesmen.front()].start;
    Routes own = instance.space == nullptr
                     ? routes_by_nearest(fares, squad, counts)
                     : routes_by_sector(*instance.space, base, squad.cities, counts);
    for (std::size_t member = 0; member < own.size(); ++member) {
      if (instance.rules.has_skips()) trim(instance, fares, squad.salesmen[member], own[member]);
      routes[squad.salesmen[member]] = std::move(own[member]);
    }
  }
  return routes;
}

}  // namespace lexitour::heuristic
