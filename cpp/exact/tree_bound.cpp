#include "exact/tree_bound.hpp"

#include <algorithm>
#include <cmath>
#include <functional>
#include <numeric>
#include <tuple>

namespace lexitour::exact {
namespace {

// Below this size the layered bound is as quick, and stronger.
constexpr int kFewestCities = 50;
constexpr int kMostAsymmetricCities = 2000;
constexpr std::size_t kEdgesPerCity = 5;
constexpr int kStepsBetweenBounds = 50;
constexpr int kSteps = 600;

// Heights take longer to settle, but must not hold up a proof.
constexpr int kStepsWithRelief = 2000;
constexpr int kCitiesWithinProof = 100;

// Large problems get a short ascent first, as the time may not last for the whole one.
constexpr int kManyCities = 5000;
constexpr int kShortSteps = 30;
constexpr double kShortLastReach = 0.1;

constexpr double kFirstReach = 0.3;   // of the spread of a stop's cheapest legs
constexpr double kLastReach = 0.005;  // of the first
constexpr double kShareOfNewSlope = 0.3;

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

std::vector<Cost> running_sums(const std::vector<Edge>& edges) {
  std::vector<Cost> sums(edges.size() + 1);
  for (std::size_t at = 0; at < edges.size(); ++at) sums[at + 1] = sums[at] + edges[at].priced;
  return sums;
}

}  // namespace

bool TreeBound::suits(const Instance& instance, bool shortcuts) {
  return instance.space != nullptr ||
         (instance.cities >= (shortcuts ? kFewestCities : 3) &&
          (instance.symmetric || instance.cities <= kMostAsymmetricCities));
}

TreeBound::TreeBound(const CheapestLegs& legs, Neighbours& neighbours)
    : instance_(&legs.instance()),
      neighbours_(&neighbours),
      legs_(legs),
      spanning_(legs_),
      relief_(legs_),
      fewest_routes_(std::min(std::max(fewest_routes(*instance_), relief_.routes_needed()),
                              instance_->most_routes())),
      skipped_(instance_->skipped()),
      direction_(instance_->cities),
      task_(run()) {
  for (int city = 1; city < instance_->cities; ++city) {
    to_depot_.push_back(legs_.edge(kDepot, city));
    if (instance_->rules.may_skip(city)) skips_.push_back(legs_.skip(city));
  }
}

Task TreeBound::run() {
  for (Task task = add_nearest_edges(); !task.done();) co_yield task.step();
  for (Task task = span(true); !task.done();) co_yield task.step();
  if (instance_->cities > kManyCities) {
    for (Task task = ascend(kShortSteps, kShortLastReach); !task.done();) co_yield task.step();
  }
  const int steps =
      relief_.can_help() && instance_->cities > kCitiesWithinProof ? kStepsWithRelief : kSteps;
  for (Task task = ascend(steps, kLastReach); !task.done();) co_yield task.step();
}

Task TreeBound::add_nearest_edges() {
  while (!neighbours_->complete()) co_yield neighbours_->step();
  std::vector<Cost> spreads;
  std::vector<Cost> values;
  Cost two_a_stop = 0;
  for (int city = 1; city < instance_->cities; ++city) {
    values.assign(2, legs_.edge(kDepot, city).value);
    const auto near = neighbours_->of(city);
    for (const int other : near.first(std::min(near.size(), kEdgesPerCity))) {
      spanning_.add_edge(legs_.edge(city, other));
      values.push_back(legs_.edge(city, other).value);
    }
    std::ranges::sort(values);
    two_a_stop += std::min(values[0] + values[1], 2 * legs_.skip(city).value);
    spreads.push_back(values[std::min(values.size(), kEdgesPerCity) - 1] - values[0]);
    co_yield 150;
  }
  // Among points the neighbours are truly the nearest, and no leg has more than two stops.
  if (instance_->space != nullptr) {
    const Cost sum = legs_.unscaled(two_a_stop >> 1);
    bound_ = std::min(instance_->least_objective(sum, instance_->most_routes()),
                      instance_->least_objective(sum, 1));
  }
  const auto typical = spreads.begin() + std::ssize(spreads) * 3 / 4;
  std::ranges::nth_element(spreads, typical);
  first_reach_ = kFirstReach * static_cast<double>(*typical);
}

Task TreeBound::ascend(int steps, double last_pace) {
  for (int step = 1; step <= steps; ++step) {
    const double pace = std::pow(last_pace, static_cast<double>(step) / steps);
    if (relief_.can_help()) {
      relief_.move(forest_, pace, first_reach_ * pace);
      co_yield Work{100} * instance_->cities;
    }
    move_prices(first_reach_ * pace);
    co_yield Work{30} * instance_->cities;

    const bool bound_is_due = step % kStepsBetweenBounds == 0 || step == steps;
    for (Task task = span(bound_is_due); !task.done();) co_yield task.step();
  }
}

Task TreeBound::span(bool all_legs) {
  Task task = all_legs ? spanning_.span_all_legs() : spanning_.span_edges();
  while (!task.done()) co_yield task.step();
  const Cost bound = finish_forest();
  if (all_legs) bound_ = std::max(bound_, bound);
}

// The cheapest legs to the depot and loops come first, and the dearest edges of the tree.
void TreeBound::sort_parts() {
  const int most_routes = instance_->most_routes();
  for (Edge& edge : to_depot_) edge.priced = edge.value + legs_.toll(kDepot, edge.other);
  for (Edge& edge : skips_) edge.priced = edge.value + legs_.toll(edge.one, edge.one);
  std::ranges::partial_sort(to_depot_, to_depot_.begin() + most_routes, {}, &Edge::priced);
  std::ranges::sort(skips_, {}, &Edge::priced);
  forest_ = spanning_.tree();
  if (skips_.empty()) {
    std::ranges::partial_sort(forest_, forest_.begin() + most_routes - 1, std::greater(),
                              &Edge::priced);
  } else {
    std::ranges::sort(forest_, std::greater(), &Edge::priced);
  }
}

// Cuts the tree into the best numbers of routes and of skipped cities. Returns the bound.
Cost TreeBound::finish_forest() {
  sort_parts();
  const int stops = instance_->cities - 1;
  const std::vector<Cost> trips = running_sums(to_depot_);
  const std::vector<Cost> loops = running_sums(skips_);
  const std::vector<Cost> cuts = running_sums(forest_);
  const std::vector<Cost>& prices = legs_.prices.of_legs;
  const Cost whole =
      relief_.least_climb() + cuts.back() - 2 * std::reduce(prices.begin(), prices.end());
  const auto sum = [&](int routes, int skipped) {
    return whole + 2 * trips[routes] + loops[skipped] - cuts[routes + skipped - 1];
  };

  std::tuple best(kUnbounded, kUnbounded, 0, 0);
  const int most_routes = std::min(instance_->most_routes(), stops - skipped_.least);
  // With more routes, the edges that are left to cut are cheaper, so fewer skips pay.
  for (int routes = std::min(fewest_routes_, most_routes), skipped = skipped_.most;
       routes <= most_routes; ++routes) {
    skipped = std::min(skipped, stops - routes);
    while (routes > 0 && skipped > skipped_.least &&
           sum(routes, skipped - 1) <= sum(routes, skipped)) {
      --skipped;
    }
    const Cost value = sum(routes, skipped);
    best = std::min(best,
                    {instance_->least_objective(legs_.unscaled(value), routes),
                     instance_->longest() ? value / std::max(1, routes) : value, routes, skipped});
  }
  const auto [bound, tie_break, routes, skipped] = best;
  forest_.erase(forest_.begin(), forest_.begin() + routes + skipped - 1);
  for (const Edge& edge : std::span(to_depot_).first(routes))
    forest_.insert(forest_.end(), 2, edge);
  forest_.insert(forest_.end(), skips_.begin(), skips_.begin() + skipped);
  return bound;
}

void TreeBound::move_prices(double reach) {
  std::vector<int> degrees(instance_->cities);
  for (const Edge& edge : forest_) {
    ++degrees[edge.one];
    ++degrees[edge.other];
  }
  for (int city = 1; city < instance_->cities; ++city) {
    direction_[city] += kShareOfNewSlope * (degrees[city] - 2 - direction_[city]);
    Cost& price = legs_.prices.of_legs[city];
    price += static_cast<Cost>(reach * std::clamp(direction_[city], -4.0, 4.0));
    price = std::clamp(price, -legs_.largest(), legs_.largest());
  }
}

}  // namespace lexitour::exact
