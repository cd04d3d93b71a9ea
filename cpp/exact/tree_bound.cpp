#include "exact/tree_bound.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <functional>
#include <numeric>

namespace lexitour::exact {
namespace {

// Below this size the layered bound is as quick, and stronger.
constexpr int kFewestCities = 50;
constexpr int kMostAsymmetricCities = 2000;
constexpr int kEdgesPerCity = 6;
constexpr int kStepsBetweenBounds = 50;

constexpr double kFirstReach = 0.3;   // of the spread of a stop's cheapest legs
constexpr double kLastReach = 0.005;  // of the first
constexpr double kShareOfNewSlope = 0.3;

// Legs and prices stay within this, so the sums over a plan cannot overflow.
constexpr int kValueBits = 40;
constexpr Cost kLargestValue = Cost{1} << kValueBits;
constexpr int kMostCities = 1 << 17;

int fewest_routes(const Instance& instance) {
  std::vector<StopRange> team = instance.team;
  std::ranges::sort(team, std::greater(),
                    [](StopRange stops) { return std::pair(stops.least > 0, stops.most); });
  int routes = 0;
  for (int left = instance.cities - 1; const StopRange stops : team) {
    if (left <= 0 && stops.least == 0) break;
    left -= stops.most;
    ++routes;
  }
  return routes;
}

int finest_shift(const Instance& instance) {
  const Cost largest = std::max(instance.dearest, -instance.cheapest);
  return kValueBits - 1 - static_cast<int>(std::bit_width(static_cast<std::uint64_t>(largest)));
}

}  // namespace

bool TreeBound::suits(const Instance& instance, bool shortcuts) {
  return instance.cities >= (shortcuts ? kFewestCities : 3) &&
         instance.cities <= (instance.symmetric ? kMostCities : kMostAsymmetricCities);
}

TreeBound::TreeBound(const Instance& instance, const AssignmentBound& assignment)
    : instance_(&instance),
      assignment_(&assignment),
      shift_(finest_shift(instance)),
      fewest_routes_(fewest_routes(instance)),
      prices_(instance.cities),
      best_prices_(instance.cities),
      degrees_(instance.cities),
      direction_(instance.cities) {
  for (int from = 0; from < instance.cities && !instance.symmetric; ++from) {
    for (int to = 0; to < instance.cities; ++to) {
      either_way_.push_back(std::min(assignment.cheapest(from)[to], assignment.cheapest(to)[from]));
    }
  }
}

const Cost* TreeBound::row(int city) const {
  if (either_way_.empty()) return assignment_->cheapest(city);
  return &either_way_[static_cast<std::size_t>(city) * instance_->cities];
}

// Rounds down. A forbidden leg counts as merely dear, which can only lower the bound.
Cost TreeBound::scaled(Cost cost) const {
  if (cost == kForbidden) return kLargestValue;
  return shift_ >= 0 ? cost * (Cost{1} << shift_) : cost >> -shift_;
}

// The least cost of a plan that has this value.
Cost TreeBound::unscaled(Cost value) const {
  if (shift_ >= 0) return -(-value >> shift_);
  const Cost largest = kUnbounded >> -shift_;
  return std::clamp(value, -largest, largest) * (Cost{1} << -shift_);
}

TreeBound::Edge TreeBound::edge(int one, int other) const {
  const Cost value = scaled(row(one)[other]);
  return {std::min(one, other), std::max(one, other), value, value + prices_[one] + prices_[other]};
}

void TreeBound::step(Work& work) {
  if (steps_ % kStepsBetweenBounds == 0) take_bound(work);
  span_edges(work);
  if (const Cost estimate = finish_forest(); estimate > best_estimate_) {
    best_estimate_ = estimate;
    best_prices_ = prices_;
  }
  move_prices();
  ++steps_;
}

// Spans all legs at the best prices. What that finds is used from then on.
void TreeBound::take_bound(Work& work) {
  std::swap(prices_, best_prices_);
  span_all_legs(work);
  best_estimate_ = finish_forest();
  bound_ = std::max(bound_, unscaled(best_estimate_));
  std::swap(prices_, best_prices_);

  if (steps_ == 0) add_nearest_edges();
  edges_.insert(edges_.end(), tree_.begin(), tree_.end());
  const auto ends = [](const Edge& edge) { return std::pair(edge.one, edge.other); };
  std::ranges::sort(edges_, {}, ends);
  edges_.erase(std::ranges::unique(edges_, {}, ends).begin(), edges_.end());
}

void TreeBound::add_nearest_edges() {
  std::vector<int> others(instance_->cities - 1);
  const int count = std::min(kEdgesPerCity, instance_->cities - 2);
  std::vector<Cost> spreads;
  for (int city = 1; city < instance_->cities; ++city) {
    const Cost* costs = row(city);
    std::iota(others.begin(), others.end(), 1);
    std::ranges::partial_sort(others, others.begin() + count, {},
                              [&](int other) { return std::pair(costs[other], other); });
    for (const int other : std::span(others).first(count)) {
      if (other != city) edges_.push_back(edge(city, other));
    }
    spreads.push_back(scaled(costs[others[count - 1]]) - scaled(costs[others[0]]));
  }
  const auto typical = spreads.begin() + std::ssize(spreads) * 3 / 4;
  std::ranges::nth_element(spreads, typical);
  first_reach_ = kFirstReach * static_cast<double>(*typical);
}

// Prim's algorithm.
void TreeBound::span_all_legs(Work& work) {
  const int cities = instance_->cities;
  std::vector<int> outside(cities - 2);
  std::iota(outside.begin(), outside.end(), 2);
  std::vector<Cost> least(cities, kUnbounded);
  std::vector<int> nearest(cities);
  tree_.clear();
  for (int last = 1; !outside.empty();) {
    const Cost* costs = row(last);
    std::size_t best = 0;
    Cost best_value = kUnbounded;
    for (std::size_t at = 0; at < outside.size(); ++at) {
      const int city = outside[at];
      const Cost value = scaled(costs[city]) + prices_[last] + prices_[city];
      if (value < least[city]) {
        least[city] = value;
        nearest[city] = last;
      }
      if (least[city] < best_value) {
        best_value = least[city];
        best = at;
      }
    }
    last = outside[best];
    outside.erase(outside.begin() + static_cast<std::ptrdiff_t>(best));
    tree_.push_back(edge(nearest[last], last));
  }
  std::ranges::sort(tree_, {}, &Edge::priced);
  work += Work{cities} * cities;
}

// Kruskal's algorithm.
void TreeBound::span_edges(Work& work) {
  for (Edge& edge : edges_) edge.priced = edge.value + prices_[edge.one] + prices_[edge.other];
  std::ranges::sort(edges_, {}, &Edge::priced);
  std::vector<int> parent(instance_->cities);
  std::iota(parent.begin(), parent.end(), 0);
  const auto root = [&](int city) {
    while (parent[city] != city) city = parent[city] = parent[parent[city]];
    return city;
  };
  tree_.clear();
  for (const Edge& edge : edges_) {
    const int one = root(edge.one);
    const int other = root(edge.other);
    if (one == other) continue;
    parent[one] = other;
    tree_.push_back(edge);
  }
  work += 35 * std::ssize(edges_);
}

// Picks the best number of routes, and counts the degrees. Returns the scaled bound of the tree.
Cost TreeBound::finish_forest() {
  const int most_routes = instance_->most_routes();
  std::vector<std::pair<Cost, int>> to_depot;
  Cost sum = 0;
  for (int city = 1; city < instance_->cities; ++city) {
    to_depot.emplace_back(edge(kDepot, city).priced, city);
    sum -= 2 * prices_[city];
  }
  std::ranges::partial_sort(to_depot, to_depot.begin() + most_routes);
  for (const Edge& edge : tree_) sum += edge.priced;

  Cost least = kUnbounded;
  int best_routes = 1;
  for (int routes = 1; routes <= most_routes; ++routes) {
    sum +=
        2 * to_depot[routes - 1].first - (routes > 1 ? tree_[tree_.size() + 1 - routes].priced : 0);
    // The dearest route costs at least the mean.
    const Cost value = instance_->longest() ? divided_up(sum, routes) : sum;
    if (routes < fewest_routes_ || value >= least) continue;
    least = value;
    best_routes = routes;
  }
  std::ranges::fill(degrees_, 0);
  for (int route = 0; route < best_routes; ++route) degrees_[to_depot[route].second] = 2;
  for (const Edge& edge : std::span(tree_).first(tree_.size() + 1 - best_routes)) {
    ++degrees_[edge.one];
    ++degrees_[edge.other];
  }
  return least;
}

void TreeBound::move_prices() {
  const double reach = first_reach_ * std::pow(kLastReach, static_cast<double>(steps_) / kSteps);
  for (int city = 1; city < instance_->cities; ++city) {
    direction_[city] += kShareOfNewSlope * (degrees_[city] - 2 - direction_[city]);
    const Cost price =
        prices_[city] + std::llround(reach * std::clamp(direction_[city], -4.0, 4.0));
    prices_[city] = std::clamp(price, -kLargestValue, kLargestValue);
  }
}

}  // namespace lexitour::exact
