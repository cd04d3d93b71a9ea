// One route as a symmetric problem: the cheapest path through all nodes, from kStart to kEnd.
//
// With asymmetric costs each stop is two nodes, for its departure and its arrival, and a fixed edge
// joins them (Jonker and Volgenant, 1983, "Transforming asymmetric into symmetric traveling
// salesman problems"). All other edges join a departure to an arrival, so no move reverses a leg.
#pragma once

#include <algorithm>
#include <span>
#include <utility>
#include <vector>

#include "heuristic/arc_costs.hpp"

namespace lexitour::heuristic::lin_kernighan {

class RouteGraph {
 public:
  static constexpr int kStart = 0;
  static constexpr int kEnd = 1;
  static constexpr int kFirstStop = 2;
  static constexpr int kNoNode = -1;

  RouteGraph(const Instance& instance, const ArcCosts& arc_costs, int salesman,
             std::span<const int> stops, double detour);

  [[nodiscard]] int nodes() const { return static_cast<int>(cities_.size()); }
  [[nodiscard]] bool is_directed() const { return is_directed_; }
  [[nodiscard]] int city_of(int node) const { return cities_[node]; }
  // That of its departure, or kNoNode for a city that is not on the route.
  [[nodiscard]] int node_of(int city) const { return nodes_[city]; }
  [[nodiscard]] bool has_just(std::span<const int> stops) const;

  // The edge from the end back to the start is fixed too.
  [[nodiscard]] bool is_fixed(int one, int other) const {
    return (one ^ other) == 1 && (is_directed_ || one < kFirstStop);
  }
  [[nodiscard]] bool may_join(int one, int other) const {
    return one != other && !is_fixed(one, other) && (!is_directed_ || (one + other) % 2 == 1);
  }
  // In whole units, so that no rounding error can pass for a gain.
  [[nodiscard]] Cost cost(int one, int other) const {
    if (is_directed_ ? one % 2 == 1 : one == kEnd || other == kStart) std::swap(one, other);
    const double scaled = scale_ * table_.between(cities_[one], cities_[other]);
    return static_cast<Cost>(std::clamp(scaled, -kDearestEdge, kDearestEdge));
  }
  // With the multipliers, which add the same to every path.
  [[nodiscard]] Cost weight(int one, int other) const {
    return cost(one, other) + multipliers[one] + multipliers[other];
  }

  [[nodiscard]] std::vector<int> path_of(std::span<const int> stops) const;
  [[nodiscard]] std::vector<int> stops_of(std::span<const int> path) const;

  std::vector<Cost> multipliers;  // by node

 private:
  static constexpr double kDearestEdge = 0x1p50;  // so that the sums of a kick fit

  ArcCosts::Table table_;
  double scale_;
  bool is_directed_;
  std::vector<int> cities_;
  std::vector<int> nodes_;
};

}  // namespace lexitour::heuristic::lin_kernighan
