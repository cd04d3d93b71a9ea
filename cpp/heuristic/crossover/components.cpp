#include "heuristic/crossover/components.hpp"

#include <algorithm>

namespace lexitour::heuristic {
namespace {

// What each city adds to the total: half of a leg that it shares with another stop.
std::vector<double> shares_of(const Instance& instance, const ArcCosts& arc_costs,
                              const Routes& routes) {
  std::vector<double> shares(instance.cities);
  std::ranges::transform(instance.rules.skip_costs, shares.begin(),
                         [](Cost cost) { return static_cast<double>(cost); });
  for (int salesman = 0; salesman < instance.salesmen(); ++salesman) {
    int here = kDepot;
    for (const int city : routes[salesman]) {
      const double leg = arc_costs(salesman, 0, here, city);
      shares[here] += leg / 2;
      shares[city] = here == kDepot ? leg : leg / 2;
      here = city;
    }
    shares[here] += arc_costs(salesman, 0, here, kDepot);
  }
  return shares;
}

}  // namespace

void note_adjacency(const std::vector<int>& route, std::vector<Adjacent>& sides) {
  for (std::size_t at = 0; at < route.size(); ++at) {
    sides[route[at]] = {at > 0 ? route[at - 1] : kDepot,
                        at + 1 < route.size() ? route[at + 1] : kDepot};
  }
}

std::vector<Adjacent> adjacency_of(const Instance& instance, const Routes& routes) {
  std::vector<Adjacent> sides(instance.cities, kSkipped);
  for (const std::vector<int>& route : routes) note_adjacency(route, sides);
  return sides;
}

std::vector<Component> components_between(const Instance& instance, const ArcCosts& arc_costs,
                                          const Routes& host, const Routes& donor) {
  const std::array sides{adjacency_of(instance, host), adjacency_of(instance, donor)};
  const std::array shares{shares_of(instance, arc_costs, host),
                          shares_of(instance, arc_costs, donor)};
  const bool undirected = is_undirected(instance);
  const auto for_each_unshared_leg = [&](int city, auto visit) {
    for (const int plan : {0, 1}) {
      for (const int side : {0, 1}) {
        const int other = sides[plan][city][side];
        const Adjacent& theirs = sides[1 - plan][city];
        if (theirs[side] != other && (!undirected || theirs[1 - side] != other)) visit(other);
      }
    }
  };
  std::vector<Component> components;
  std::vector<bool> is_placed(instance.cities);
  for (int first = 1; first < instance.cities; ++first) {
    Component component;
    const auto add = [&](int city) {
      if (city <= kDepot || is_placed[city]) return;
      is_placed[city] = true;
      component.cities.push_back(city);
      component.change += shares[1][city] - shares[0][city];
    };
    for_each_unshared_leg(first, [&](int) { add(first); });
    for (std::size_t seen = 0; seen < component.cities.size();)
      for_each_unshared_leg(component.cities[seen++], add);
    if (!component.cities.empty()) components.push_back(std::move(component));
  }
  std::ranges::stable_sort(components, {}, &Component::change);
  return components;
}

}  // namespace lexitour::heuristic
