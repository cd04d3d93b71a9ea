#include "lagrangian/join_selection.hpp"

#include <algorithm>
#include <array>
#include <limits>
#include <utility>
#include <vector>

#include "lagrangian/route_check.hpp"
#include "lagrangian/route_join.hpp"

namespace lexitour::lagrangian {
namespace {

// The join gains by splitting the gap among the routes, which is no use if one has most of the
// stops.
constexpr double kMostShareOfStops = 0.65;
// Each choice of the counts takes a join of its own.
constexpr int kMostChoicesOfCounts = 7;
constexpr int kLeastLegsPerFacility = 3;
// With more legs of no reduced cost, so many routes tie that they cannot be listed.
constexpr int kMostFreeLegsPerCity = 6;
// The legs among a city's neighbours cost about this share of the mean leg: 1 with random costs,
// and less than half on a map. There the best walks circle in small areas, and few fit together.
constexpr double kLeastShareAmongNeighbours = 0.7;
constexpr int kNeighbours = 3;

// The depth-first enumeration prunes by these rules as it goes. The join checks only whole plans.
bool has_tight_rules(const Graph& graph) {
  const Instance& instance = *graph.instance;
  return instance.caps_routes() || !instance.packings.empty() ||
         instance.rules.resources.in_use<OrderDependent>() || RouteCheck(graph).is_needed() ||
         kLeastLegsPerFacility * instance.facilities() > instance.most_legs();
}

// The number of ways to share the stops within the vehicles' counts.
double choices_of_counts(const Graph& graph) {
  std::vector<double> ways(graph.cities);  // by the stops that are shared out so far
  ways[0] = 1;
  for (const Vehicle& who : graph.vehicles) {
    for (int sum = graph.cities - 1; sum >= 0; --sum) {
      ways[sum] = 0;
      for (int stops = who.least; stops <= std::min(who.most, sum); ++stops) {
        ways[sum] += ways[sum - stops];
      }
    }
  }
  return ways.back();
}

// Calls the action with the head and the reduced cost of each leg from this city to a stop.
template <class Action>
void for_legs(const Graph& graph, const ScaledCosts& scaled_costs, int table, int from,
              Action action) {
  const Cost* costs = graph.instance->row(table, from);
  const Key* values = scaled_costs.legs(table) + graph.cell(from, 0);
  for (int to = 1; to < graph.cities; ++to) {
    if (costs[to] != kForbidden) action(to, values[to]);
  }
}

bool has_many_ties(const Graph& graph, const ScaledCosts& scaled_costs, int first_table) {
  int free_legs = 0;
  for (int facility = 0; facility < std::max(1, graph.instance->facilities()); ++facility) {
    for (int from = 1; from < graph.cities; ++from) {
      for_legs(graph, scaled_costs, first_table + facility, from,
               [&](int, Key value) { free_legs += value == 0 ? 1 : 0; });
    }
  }
  return free_legs > kMostFreeLegsPerCity * graph.cities;
}

bool is_like_a_map(const Graph& graph, const ScaledCosts& scaled_costs, int table) {
  struct Mean {
    Value sum = 0;
    Value count = 0;
  };
  Mean all;
  Mean near;
  for (int from = 1; from < graph.cities; ++from) {
    std::array<Value, kNeighbours> nearest{};
    nearest.fill(kInfinity);
    for_legs(graph, scaled_costs, table, from, [&](int to, Key value) {
      all = {all.sum + value, all.count + 1};
      Value key = Value{value} * kWordBits + to;
      for (Value& known : nearest) key = std::max(key, std::exchange(known, std::min(known, key)));
    });
    for (const Value one : nearest) {
      for (const Value other : nearest) {
        const int tail = static_cast<int>(one % kWordBits);
        const int head = static_cast<int>(other % kWordBits);
        if (graph.instance->cost(table, tail, head) == kForbidden) continue;
        near = {near.sum + scaled_costs.legs(table)[graph.cell(tail, head)], near.count + 1};
      }
    }
  }
  return static_cast<double>(near.sum * all.count) <
         kLeastShareAmongNeighbours * static_cast<double>(all.sum * near.count);
}

}  // namespace

bool favours_route_join(const Graph& graph, const ScaledCosts& scaled_costs) {
  if (!can_join_routes(graph) || has_tight_rules(graph)) return false;
  const Vehicle longest = std::ranges::max(graph.vehicles, {}, &Vehicle::most);
  const int table = graph.instance->table_of(longest.salesman, 1);
  return choices_of_counts(graph) <= kMostChoicesOfCounts &&
         longest.most <= kMostShareOfStops * graph.cities &&
         !has_many_ties(graph, scaled_costs, table) && !is_like_a_map(graph, scaled_costs, table);
}

}  // namespace lexitour::lagrangian
