#include "heuristic/construction/initial_routes.hpp"

#include <algorithm>
#include <cstdint>
#include <optional>
#include <utility>

#include "heuristic/construction/clustering.hpp"
#include "heuristic/construction/sweep.hpp"

namespace lexitour::heuristic {
namespace {

constexpr double kFill = 0.9;  // of a room, as stops differ in size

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

// Full routes need the fewest trips, so they come before evenness, unless dear routes matter.
std::vector<int> stop_counts(const Instance& instance, const Cluster& cluster, double mean_size) {
  const int stops = static_cast<int>(cluster.cities.size());
  std::vector<StopRange> team;
  int spare = stops;
  for (const int salesman : cluster.salesmen)
    spare -= team.emplace_back(instance.team[salesman]).least;
  if (instance.packings.empty() || instance.caps_routes() || instance.rules.resources.has_leasts())
    return even_counts(team, stops);
  const Packing& packing = instance.packings.front();
  for (std::size_t member = 0; member < team.size(); ++member) {
    auto& [least, most] = team[member];
    const double carried =
        kFill * static_cast<double>(packing.rooms[cluster.salesmen[member]]) / mean_size;
    const int more =
        static_cast<int>(std::clamp<double>(carried - least, 0, std::min(spare, most - least)));
    least += more;
    spare -= more;
  }
  return even_counts(team, stops);
}

Routes routes_by_nearest(const ArcCosts& arc_costs, Cluster cluster,
                         const std::vector<int>& counts) {
  Routes routes;
  int here = kDepot;
  for (const int stops : counts) {
    const int salesman = cluster.salesmen[routes.size()];
    std::vector<int>& route = routes.emplace_back();
    // A route starts near the end of the last, so that no lone cities are left behind.
    for (int leg = 0; leg < stops; ++leg) {
      const auto nearest = std::ranges::min_element(
          cluster.cities, {}, [&](int city) { return arc_costs(salesman, leg, here, city); });
      here = route.emplace_back(*nearest);
      cluster.cities.erase(nearest);
    }
  }
  return routes;
}

// Leaves out the optional stops that would break a limit, or that lack an allowed leg in or home.
void trim(const Instance& instance, const ArcCosts& arc_costs, const CostEvaluator& evaluator,
          int salesman, std::vector<int>& route) {
  const Rules& rules = instance.rules;
  const auto optional_sums = [&](int city, bool optional) {
    return rules.may_skip(city) == optional ? rules.resources.at_stop(city) : Sums();
  };
  int spare = static_cast<int>(route.size()) - instance.team[salesman].least;
  RouteTotals kept;
  for (const int city : route) kept.sums = kept.sums + optional_sums(city, false);
  for (int here = kDepot; const int city : std::exchange(route, {})) {
    const RouteTotals longer{kept.cost + arc_costs(salesman, kept.stops, here, city),
                             kept.stops + 1, kept.sums + optional_sums(city, true)};
    RouteTotals ended = longer;
    ended.cost += arc_costs(salesman, longer.stops, city, kDepot);
    const bool fits =
        ended.cost <= arc_costs.penalty() / 2 && evaluator.keeps_limits(salesman, ended);
    if (!fits && rules.may_skip(city) && spare-- > 0) continue;
    kept = longer;
    here = route.emplace_back(city);
  }
}

}  // namespace

Routes initial_routes(const Instance& instance, const ArcCosts& arc_costs,
                      const CostEvaluator& evaluator, const Neighbours& neighbours) {
  Routes routes(instance.salesmen());
  const double mean_size = instance.packings.empty() ? 1 : instance.packings.front().mean_size();
  std::optional<Sweep> sweep;
  if (instance.space != nullptr) sweep.emplace(*instance.space);
  for (const Cluster& cluster : clusters_of(instance, arc_costs, neighbours)) {
    const std::vector<int> counts = stop_counts(instance, cluster, mean_size);
    const int base = instance.rules.salesmen[cluster.salesmen.front()].base();
    Routes own = sweep ? sweep->routes(base, cluster.cities, counts)
                       : routes_by_nearest(arc_costs, cluster, counts);
    for (std::size_t member = 0; member < own.size(); ++member) {
      const int salesman = cluster.salesmen[member];
      if (instance.rules.has_skips()) trim(instance, arc_costs, evaluator, salesman, own[member]);
      routes[salesman] = std::move(own[member]);
    }
  }
  return routes;
}

}  // namespace lexitour::heuristic
