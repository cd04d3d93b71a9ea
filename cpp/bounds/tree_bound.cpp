#include "bounds/tree_bound.hpp"

#include <algorithm>
#include <cmath>
#include <functional>
#include <numeric>
#include <tuple>

namespace lexitour::bounds {
namespace {

// Below this size the Lagrangian bound on the layered graph is as quick, and stronger.
constexpr int kFewestCities = 50;
constexpr int kMostAsymmetricCities = 2000;
constexpr std::size_t kEdgesPerCity = 5;
constexpr int kStepsBetweenBounds = 50;
constexpr int kSteps = 600;

// Potentials need more steps to converge. Problems that are small enough to prove do not get them,
// because that would delay the proof.
constexpr int kStepsWithPotentials = 2000;
constexpr int kCitiesWithinProof = 100;

// Large problems get a short ascent first, because time may run out before the full one ends.
constexpr int kManyCities = 5000;
constexpr int kShortSteps = 30;
constexpr double kShortLastDecay = 0.1;

// Relative to the spread of the costs of a stop's cheapest edges.
constexpr double kFirstStepSize = 0.3;
constexpr double kLastDecay = 0.005;  // the last step size, relative to the first
constexpr double kShareOfNewSubgradient = 0.3;

int fewest_routes(const Instance& instance) {
  std::vector<StopRange> team = instance.team;
  std::ranges::sort(team, std::greater(),
                    [](StopRange stops) { return std::pair(stops.least > 0, stops.most); });
  int routes = 0;
  for (int left = instance.cities - 1 - instance.skipped().most; const StopRange stops : team) {
    if (left <= 0 && stops.least == 0) break;
    left -= stops.most;
    ++routes;
  }
  return routes;
}

std::vector<Cost> running_sums(std::span<const Edge> edges) {
  std::vector<Cost> sums(edges.size() + 1);
  for (std::size_t at = 0; at < edges.size(); ++at) sums[at + 1] = sums[at] + edges[at].weight;
  return sums;
}

}  // namespace

bool TreeBound::suits(const Instance& instance, bool shortcuts) {
  return instance.space != nullptr ||
         (instance.cities >= (shortcuts ? kFewestCities : 3) &&
          (instance.symmetric || instance.cities <= kMostAsymmetricCities));
}

TreeBound::TreeBound(const CheapestLegs& legs, Neighbours& neighbours, bool is_brief)
    : instance_(&legs.instance()),
      neighbours_(&neighbours),
      weights_(legs),
      spanning_tree_(weights_),
      potentials_(weights_),
      fewest_routes_(std::min(std::max(fewest_routes(*instance_), potentials_.routes_needed()),
                              instance_->most_routes())),
      skipped_(instance_->skipped()),
      direction_(instance_->cities),
      task_(run(is_brief)) {
  for (int city = 1; city < instance_->cities; ++city) {
    starts_.push_back(weights_.depot_edge(city, true));
    ends_.push_back(weights_.depot_edge(city, false));
    if (instance_->rules.may_skip(city)) skips_.push_back(weights_.skip(city));
  }
}

Task TreeBound::run(bool is_brief) {
  for (Task task = add_nearest_edges(); !task.done();) co_yield task.step();
  for (Task task = span(true); !task.done();) co_yield task.step();
  if (is_brief || instance_->cities > kManyCities) {
    for (Task task = ascend(kShortSteps, kShortLastDecay); !task.done();) co_yield task.step();
  }
  if (is_brief) co_return;
  const int steps = potentials_.can_help() && instance_->cities > kCitiesWithinProof
                        ? kStepsWithPotentials
                        : kSteps;
  for (Task task = ascend(steps, kLastDecay); !task.done();) co_yield task.step();
}

Task TreeBound::add_nearest_edges() {
  while (!neighbours_->complete()) co_yield neighbours_->step();
  std::vector<Cost> spreads;
  std::vector<Cost> values;
  Cost two_a_stop = 0;
  for (int city = 1; city < instance_->cities; ++city) {
    values.assign(2, weights_.edge(kDepot, city).value);
    const auto near = neighbours_->of(city);
    for (const int other : near.first(std::min(near.size(), kEdgesPerCity))) {
      spanning_tree_.add_edge(weights_.edge(city, other));
      values.push_back(weights_.edge(city, other).value);
    }
    std::ranges::sort(values);
    two_a_stop += std::min(values[0] + values[1], 2 * weights_.skip(city).value);
    spreads.push_back(values[std::min(values.size(), kEdgesPerCity) - 1] - values[0]);
    co_yield 150;
  }
  // A first bound: each stop pays half of its two cheapest edges. It is valid only for points,
  // where the neighbour lists are sure to hold the nearest cities.
  if (instance_->space != nullptr) {
    const Cost sum = weights_.unscaled(two_a_stop >> 1);
    bound_ = std::min(instance_->least_objective(sum, instance_->most_routes()),
                      instance_->least_objective(sum, 1));
  }
  const auto typical = spreads.begin() + std::ssize(spreads) * 3 / 4;
  std::ranges::nth_element(spreads, typical);
  first_step_size_ = kFirstStepSize * static_cast<double>(*typical);
}

Task TreeBound::ascend(int steps, double last_decay) {
  for (int step = 1; step <= steps; ++step) {
    const double decay = std::pow(last_decay, static_cast<double>(step) / steps);
    if (potentials_.can_help()) {
      potentials_.move(forest_, decay, first_step_size_ * decay);
      co_yield Work{100} * instance_->cities;
    }
    move_multipliers(first_step_size_ * decay);
    co_yield Work{30} * instance_->cities;

    const bool bound_is_due = step % kStepsBetweenBounds == 0 || step == steps;
    for (Task task = span(bound_is_due); !task.done();) co_yield task.step();
  }
}

Task TreeBound::span(bool all_legs) {
  Task task = all_legs ? spanning_tree_.span_all_legs() : spanning_tree_.span_edges();
  while (!task.done()) co_yield task.step();
  const Cost bound = finish_forest();
  if (all_legs) bound_ = std::max(bound_, bound);
}

// Sorts the edges to the depot and the loops cheapest first, and the tree's edges costliest first.
void TreeBound::sort_parts() {
  const int most_routes = instance_->most_routes();
  for (std::vector<Edge>* edges : {&starts_, &ends_}) {
    for (Edge& edge : *edges) edge.weight = edge.value + weights_.adjustment(kDepot, edge.other);
    std::ranges::partial_sort(*edges, edges->begin() + most_routes, {}, &Edge::weight);
  }
  for (Edge& edge : skips_) edge.weight = edge.value + weights_.adjustment(edge.one, edge.one);
  std::ranges::sort(skips_, {}, &Edge::weight);
  forest_ = spanning_tree_.tree();
  if (skips_.empty()) {
    std::ranges::partial_sort(forest_, forest_.begin() + most_routes - 1, std::greater(),
                              &Edge::weight);
  } else {
    std::ranges::sort(forest_, std::greater(), &Edge::weight);
  }
}

// Turns the tree into the forest with the best numbers of routes and of skipped cities, by removing
// its costliest edges. Returns the bound.
Cost TreeBound::finish_forest() {
  sort_parts();
  const int stops = instance_->cities - 1;
  const std::vector<Cost> starts = running_sums(std::span(starts_).first(instance_->most_routes()));
  const std::vector<Cost> ends = running_sums(std::span(ends_).first(instance_->most_routes()));
  const std::vector<Cost> loops = running_sums(skips_);
  const std::vector<Cost> cuts = running_sums(forest_);
  const std::vector<Cost>& multipliers = weights_.multipliers.degree;
  const Cost whole = potentials_.constant_term() + cuts.back() -
                     2 * std::reduce(multipliers.begin(), multipliers.end());
  const auto sum = [&](int routes, int skipped) {
    return whole + starts[routes] + ends[routes] + loops[skipped] - cuts[routes + skipped - 1];
  };

  std::tuple best(kUnbounded, kUnbounded, 0, 0);
  const int most_routes = std::min(instance_->most_routes(), stops - skipped_.least);
  // With more routes, the edges left to remove are cheaper, so the best number of skips only falls.
  for (int routes = std::min(fewest_routes_, most_routes), skipped = skipped_.most;
       routes <= most_routes; ++routes) {
    skipped = std::min(skipped, stops - routes);
    while (routes > 0 && skipped > skipped_.least &&
           sum(routes, skipped - 1) <= sum(routes, skipped)) {
      --skipped;
    }
    const Cost value = sum(routes, skipped);
    best = std::min(best,
                    {instance_->least_objective(weights_.unscaled(value), routes),
                     instance_->longest() ? value / std::max(1, routes) : value, routes, skipped});
  }
  const auto [bound, tie_break, routes, skipped] = best;
  forest_.erase(forest_.begin(), forest_.begin() + routes + skipped - 1);
  forest_.insert(forest_.end(), starts_.begin(), starts_.begin() + routes);
  forest_.insert(forest_.end(), ends_.begin(), ends_.begin() + routes);
  forest_.insert(forest_.end(), skips_.begin(), skips_.begin() + skipped);
  return bound;
}

void TreeBound::move_multipliers(double step_size) {
  std::vector<int> degrees(instance_->cities);
  for (const Edge& edge : forest_) {
    ++degrees[edge.one];
    ++degrees[edge.other];
  }
  for (int city = 1; city < instance_->cities; ++city) {
    direction_[city] += kShareOfNewSubgradient * (degrees[city] - 2 - direction_[city]);
    Cost& multiplier = weights_.multipliers.degree[city];
    multiplier += static_cast<Cost>(step_size * std::clamp(direction_[city], -4.0, 4.0));
    multiplier = std::clamp(multiplier, -weights_.largest(), weights_.largest());
  }
}

}  // namespace lexitour::bounds
