#include "heuristic/draft.hpp"

#include <algorithm>
#include <limits>

namespace lexitour::heuristic {
namespace {

constexpr double kPenaltyWeight = 4;

}  // namespace

Draft::Draft(const Instance& instance, const Fares& fares)
    : instance_(&instance),
      fares_(&fares),
      routes_(instance.salesmen()),
      costs_(instance.salesmen()),
      salesman_of_(instance.cities, kNoRoute) {}

double Draft::penalty_level() const {
  return instance_->longest() ? std::ranges::max(costs_)
                              : static_cast<double>(instance_->route_cap);
}

double Draft::penalty(double cost, double level) const {
  return kPenaltyWeight * instance_->salesmen() * std::max(0.0, cost - level);
}

double Draft::score() const {
  const double level = penalty_level();
  double score = instance_->longest() ? kPenaltyWeight * instance_->salesmen() * level : 0;
  for (const double cost : costs_) score += cost + penalty(cost, level);
  return score;
}

void Draft::assign(const std::vector<std::vector<int>>& routes) {
  routes_ = routes;
  for (int salesman = 0; salesman < instance_->salesmen(); ++salesman) {
    for (const int city : routes_[salesman]) salesman_of_[city] = salesman;
    reprice(salesman);
  }
}

void Draft::reprice(int salesman) {
  double cost = 0;
  int from = kDepot;
  int leg = 0;
  for (const int to : routes_[salesman]) {
    cost += (*fares_)(salesman, leg++, from, to);
    from = to;
  }
  costs_[salesman] = cost + (*fares_)(salesman, leg, from, kDepot);
}

void Draft::remove_string(int city, int length, Random& random, std::vector<int>& removed) {
  const int salesman = salesman_of_[city];
  std::vector<int>& route = routes_[salesman];
  const int stops = static_cast<int>(route.size());
  length = std::min(length, stops);
  const int at = static_cast<int>(std::ranges::find(route, city) - route.begin());
  const auto first = route.begin() + std::clamp(at - random.below(length), 0, stops - length);
  for (auto stop = first; stop != first + length; ++stop) {
    removed.push_back(*stop);
    salesman_of_[*stop] = kNoRoute;
  }
  route.erase(first, first + length);
  reprice(salesman);
}

void Draft::insert(const std::vector<int>& cities, Random& random, Work& work) {
  const auto stops = [&](int salesman) { return static_cast<int>(routes_[salesman].size()); };
  int spare = static_cast<int>(cities.size());  // cities that no route needs for its least
  for (int salesman = 0; salesman < instance_->salesmen(); ++salesman) {
    spare -= std::max(0, instance_->team[salesman].least - stops(salesman));
  }
  for (const int city : cities) {
    const double level = penalty_level();
    Place best;
    double least = std::numeric_limits<double>::infinity();
    for (int salesman = 0; salesman < instance_->salesmen(); ++salesman) {
      const StopRange range = instance_->team[salesman];
      if (stops(salesman) >= (spare > 0 ? range.most : range.least)) continue;
      const Place place = best_place(salesman, city, random.below(8 * (stops(salesman) + 1)));
      const double cost = costs_[salesman];
      const double harm = place.added + penalty(cost + place.added, level) - penalty(cost, level);
      if (best.salesman == kNoRoute || harm < least) {
        best = place;
        least = harm;
      }
      work += 30 + 8 * Work{stops(salesman)};
    }
    if (stops(best.salesman) >= instance_->team[best.salesman].least) --spare;
    routes_[best.salesman].insert(routes_[best.salesman].begin() + best.leg, city);
    salesman_of_[city] = best.salesman;
    reprice(best.salesman);
    work += 2 * Work{instance_->salesmen()};
  }
}

Draft::Place Draft::best_place(int salesman, int city, int passed_leg) const {
  const Fares& fare = *fares_;
  const std::vector<int>& route = routes_[salesman];
  const bool by_leg = instance_->by == CostKind::kLeg;
  Place best{salesman, 0, std::numeric_limits<double>::max() / 1e9};
  double delay = 0;  // what the later legs gain by each coming one leg later
  int to = kDepot;
  for (int leg = static_cast<int>(route.size()); leg >= 0; --leg) {
    const int from = leg == 0 ? kDepot : route[leg - 1];
    const double direct = fare(salesman, leg, from, to);
    const double added =
        fare(salesman, leg, from, city) + fare(salesman, leg + 1, city, to) - direct + delay;
    if (added < best.added && leg != passed_leg) best = {salesman, leg, added};
    if (by_leg) delay += fare(salesman, leg + 1, from, to) - direct;
    to = from;
  }
  return best;
}

}  // namespace lexitour::heuristic
