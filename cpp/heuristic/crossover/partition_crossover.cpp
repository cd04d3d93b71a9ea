#include "heuristic/crossover/partition_crossover.hpp"

#include <algorithm>
#include <cassert>
#include <limits>
#include <optional>
#include <utility>

#include "heuristic/crossover/components.hpp"

namespace lexitour::heuristic {
namespace {

constexpr Work kMostWorkPerCity = 2'000;
constexpr Work kMostWork = 20'000'000;

class Offspring {
 public:
  Offspring(const Instance& instance, const CostEvaluator& evaluator, Routes routes,
            const Routes& donor, Work& work)
      : instance_(instance),
        evaluator_(evaluator),
        is_undirected_(is_undirected(instance)),
        routes_(std::move(routes)),
        adjacency_(adjacency_of(instance, routes_)),
        donor_(adjacency_of(instance, donor)),
        owners_(instance.cities, kNoSalesman),
        work_(work) {
    for (int salesman = 0; salesman < instance.salesmen(); ++salesman) {
      for (const int city : routes_[salesman]) owners_[city] = salesman;
      costs_.push_back(totals_of(salesman, routes_[salesman]).cost);
    }
  }

  // Returns whether the plan took the donor's legs at these cities.
  bool try_component(const std::vector<int>& component) {
    std::vector<int> team;
    std::vector<int> cities;
    double skips_added = 0;
    for (const int city : component) {
      const int owner = owners_[city];
      if (owner == kNoSalesman) {
        cities.push_back(city);
        skips_added -= static_cast<double>(instance_.rules.skip_costs[city]);
      } else if (std::ranges::count(team, owner) == 0) {
        team.push_back(owner);
        cities.insert(cities.end(), routes_[owner].begin(), routes_[owner].end());
      }
      if (donor_[city] == kSkipped)
        skips_added += static_cast<double>(instance_.rules.skip_costs[city]);
      adjacency_[city] = donor_[city];
    }
    work_ += 100 + 8 * std::ssize(cities) + instance_.salesmen();
    std::optional<Routes> routes = traced(cities);
    const auto new_routes = routes ? shared_out(std::move(*routes), team) : std::nullopt;
    const bool is_taken = new_routes && is_better(*new_routes, skips_added);
    if (is_taken) take(*new_routes, cities);
    for (const int city : component) adjacency_[city] = kSkipped;
    for (const int salesman : team) note_adjacency(routes_[salesman], adjacency_);
    return is_taken;
  }

  Routes release() {
    assert(adjacency_ == adjacency_of(instance_, routes_));
    return std::move(routes_);
  }

 private:
  struct Route {
    int salesman;
    std::vector<int> stops;
    double cost;
    Cost charges = 0;
  };

  // Returns nothing if some of the cities now form a loop that misses the depot.
  [[nodiscard]] std::optional<Routes> traced(const std::vector<int>& cities) const {
    Routes routes;
    auto left =
        std::ranges::count_if(cities, [&](int city) { return adjacency_[city] != kSkipped; });
    for (const int first : cities) {
      const auto [before, after] = adjacency_[first];
      if (before != kDepot && (!is_undirected_ || after != kDepot)) continue;
      if (std::ranges::any_of(routes, [&](const auto& route) { return route.back() == first; }))
        continue;
      std::vector<int>& route = routes.emplace_back();
      for (int from = kDepot, city = first; city != kDepot; --left) {
        route.push_back(city);
        from = std::exchange(city, adjacency_[city][adjacency_[city][0] == from ? 1 : 0]);
      }
    }
    return left == 0 ? std::optional(std::move(routes)) : std::nullopt;
  }

  // Each route goes to the one who has most of its stops now, of those who can make it. Idle
  // salesmen join the team if there are more routes than before.
  std::optional<std::vector<Route>> shared_out(Routes routes, std::vector<int>& team) {
    for (int salesman = 0; salesman < instance_.salesmen(); ++salesman) {
      if (team.size() < routes.size() && routes_[salesman].empty()) team.push_back(salesman);
    }
    if (team.size() < routes.size()) return std::nullopt;
    routes.resize(team.size());
    std::vector<Route> new_routes;
    for (std::vector<int> free = team; const std::vector<int>& route : routes) {
      std::optional<Route> best;
      for (std::ptrdiff_t most_kept = -1; const int salesman : free) {
        const auto kept = std::ranges::count(route, salesman, [&](int at) { return owners_[at]; });
        work_ += std::ssize(route);
        if (kept <= most_kept) continue;
        if (auto made = route_for(salesman, route)) {
          best = std::move(made);
          most_kept = kept;
        }
      }
      if (!best) return std::nullopt;
      std::erase(free, best->salesman);
      new_routes.push_back(std::move(*best));
    }
    return new_routes;
  }

  // His bases may make one direction the cheaper, though the legs cost the same both ways.
  std::optional<Route> route_for(int salesman, std::vector<int> stops) {
    if (instance_.team[salesman].missed_by(static_cast<int>(stops.size())) > 0) return std::nullopt;
    RouteTotals totals = totals_of(salesman, stops);
    if (is_undirected_ && !instance_.reversible) {
      std::vector<int> reversed(stops.rbegin(), stops.rend());
      if (const RouteTotals other = totals_of(salesman, reversed); other.cost < totals.cost) {
        stops = std::move(reversed);
        totals = other;
      }
    }
    if (!evaluator_.is_feasible(salesman, totals)) return std::nullopt;
    return Route{salesman, std::move(stops), totals.cost, totals.charges};
  }

  RouteTotals totals_of(int salesman, const std::vector<int>& stops) {
    work_ += 4 * std::ssize(stops);
    return evaluator_.totals_of(salesman, stops);
  }

  // Under `longest`, so is a component that evens out its own routes.
  [[nodiscard]] bool is_better(const std::vector<Route>& new_routes, double skips_added) const {
    double charges_added = skips_added;
    for (const Route& made : new_routes) {
      charges_added += static_cast<double>(
          made.charges - instance_.rules.charges.of_route(made.salesman, routes_[made.salesman]));
    }
    double change = charges_added;
    double dearest = -std::numeric_limits<double>::infinity();
    double dearest_before = dearest;
    for (const Route& made : new_routes) {
      change += made.cost - costs_[made.salesman];
      dearest = std::max(dearest, made.cost + charges_added);
      dearest_before = std::max(dearest_before, costs_[made.salesman]);
    }
    if (!instance_.longest()) return change < 0;
    return dearest < dearest_before || (change < 0 && dearest <= std::ranges::max(costs_));
  }

  void take(const std::vector<Route>& new_routes, const std::vector<int>& cities) {
    for (const int city : cities) owners_[city] = kNoSalesman;
    for (const auto& [salesman, stops, cost, charges] : new_routes) {
      routes_[salesman] = stops;
      costs_[salesman] = cost;
      for (const int city : stops) owners_[city] = salesman;
    }
  }

  const Instance& instance_;
  const CostEvaluator& evaluator_;
  bool is_undirected_;
  Routes routes_;
  std::vector<double> costs_;
  std::vector<Adjacent> adjacency_;
  std::vector<Adjacent> donor_;
  std::vector<int> owners_;
  Work& work_;
};

}  // namespace

Routes partition_crossover(const Instance& instance, const ArcCosts& arc_costs,
                           const CostEvaluator& evaluator, Routes host, const Routes& donor,
                           Work& work) {
  std::vector<Component> components = components_between(instance, arc_costs, host, donor);
  work += 60 * Work{instance.cities};
  const Work end = work + std::min(kMostWork, kMostWorkPerCity * instance.cities);
  Offspring plan(instance, evaluator, std::move(host), donor, work);
  std::vector<Component> refused;
  for (Component& component : components) {
    const bool is_promising = work < end && (component.change < 0 || instance.longest());
    if (!is_promising || !plan.try_component(component.cities))
      refused.push_back(std::move(component));
  }
  // A component that upsets a count, or closes a loop, may be mended by another.
  for (auto one = refused.begin(); one != refused.end(); ++one) {
    for (auto other = one + 1; other != refused.end(); ++other) {
      if (work >= end || one->change + other->change >= 0) break;
      std::vector<int> both = one->cities;
      both.insert(both.end(), other->cities.begin(), other->cities.end());
      if (!plan.try_component(both)) continue;
      refused.erase(other);
      break;
    }
  }
  return plan.release();
}

}  // namespace lexitour::heuristic
