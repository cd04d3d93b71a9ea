#include "heuristic/lin_kernighan/route_graph.hpp"

#include <algorithm>

namespace lexitour::heuristic::lin_kernighan {
namespace {

// Multipliers need finer units than small whole costs.
constexpr double kFinestScale = 256;
// Where a few huge costs would drown the rest, those are cut down instead.
constexpr double kFewestUnitsInDetour = 4096;

}  // namespace

RouteGraph::RouteGraph(const Instance& instance, const ArcCosts& arc_costs, int salesman,
                       std::span<const int> stops, double detour)
    : table_(arc_costs.table(salesman, 0)),
      scale_(std::min(kFinestScale,
                      std::max(kDearestEdge / arc_costs.penalty(), kFewestUnitsInDetour / detour))),
      is_directed_(!instance.symmetric),
      cities_(kFirstStop, kDepot),
      nodes_(instance.cities, kNoNode) {
  // In the order of the cities, because points that are near in number are near in space.
  for (const int city : stops) nodes_[city] = kFirstStop;
  for (int city = 1; city < instance.cities; ++city) {
    if (nodes_[city] == kNoNode) continue;
    nodes_[city] = nodes();
    cities_.insert(cities_.end(), is_directed_ ? 2 : 1, city);
  }
  multipliers.resize(nodes());
}

bool RouteGraph::has_just(std::span<const int> stops) const {
  return std::ssize(stops) * (is_directed_ ? 2 : 1) == nodes() - kFirstStop &&
         std::ranges::none_of(stops, [&](int city) { return nodes_[city] == kNoNode; });
}

std::vector<int> RouteGraph::path_of(std::span<const int> stops) const {
  std::vector<int> path{kStart};
  for (const int city : stops) {
    if (is_directed_) path.push_back(nodes_[city] + 1);
    path.push_back(nodes_[city]);
  }
  path.push_back(kEnd);
  return path;
}

std::vector<int> RouteGraph::stops_of(std::span<const int> path) const {
  std::vector<int> stops;
  for (std::size_t at = 1; at + 1 < path.size(); at += is_directed_ ? 2 : 1) {
    stops.push_back(cities_[path[at]]);
  }
  return stops;
}

}  // namespace lexitour::heuristic::lin_kernighan
