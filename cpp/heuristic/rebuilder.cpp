#include "heuristic/rebuilder.hpp"

#include <algorithm>
#include <limits>

namespace lexitour::heuristic {
namespace {

constexpr double kNoPlace = std::numeric_limits<double>::infinity();

constexpr int kMeanRemoved = 10;
constexpr int kLongestString = 10;
constexpr double kShareSplit = 0.3;
constexpr int kMostLeftInString = 4;

// Stops go back in random order, the farthest from the depot first, or the nearest first.
constexpr double kShareShuffled = 0.6;
constexpr double kShareFarFirst = 0.27;
constexpr int kNeighboursTried = 5;
constexpr int kRanksToPassOver = 80;

}  // namespace

bool Rebuilder::try_move(double leeway, Work& work) {
  ruin();
  sort_removed();
  const bool by_leg = instance_->by == CostKind::kLeg;
  for (const int city : removed_) {
    tours_->insert(city, (by_leg ? best_place_by_leg(city, work) : best_place(city, work)).after);
  }
  double change = 0;
  for (const auto [salesman, before] : tours_->changes()) {
    change += judge_->score(salesman, tours_->load(salesman)) - judge_->score(salesman, before);
  }
  work += 150 + 70 * std::ssize(removed_);
  if (change >= leeway) {
    tours_->undo();
    return false;
  }
  tours_->keep();
  return change != 0;
}

void Rebuilder::ruin() {
  removed_.clear();
  holes_.clear();
  const int longest = std::min(kLongestString, mean_stops_ + 1);
  int strings = random_->below(std::max(2, kMeanRemoved * 4 / (1 + longest) - 1));
  const bool one_a_route = random_->share() < 0.5;
  const int centre = 1 + random_->below(instance_->cities - 1);
  remove_string(centre, longest);
  for (const int city : neighbours_->of(centre)) {
    if (strings == 0) break;
    const int salesman = tours_->salesman_of(city);
    if (salesman == Tours::kNoRoute) continue;
    if (one_a_route &&
        std::ranges::count(tours_->changes(), salesman, &Tours::Change::salesman) > 0)
      continue;
    remove_string(city, longest);
    --strings;
  }
}

// Some strings leave a few stops in their middle.
void Rebuilder::remove_string(int city, int longest) {
  const int depot = tours_->depot_of(tours_->salesman_of(city));
  const int length = 1 + random_->below(longest);
  const int left = random_->share() < kShareSplit ? 1 + random_->below(kMostLeftInString) : 0;
  const int first_left = 1 + random_->below(length);
  for (int back = random_->below(length + left); back > 0 && tours_->previous(city) != depot;
       --back) {
    city = tours_->previous(city);
  }
  holes_.push_back(tours_->previous(city));
  for (int at = 0; at < length + left && city != depot; ++at) {
    const int next = tours_->next(city);
    if (at < first_left || at >= first_left + left) {
      tours_->remove(city);
      removed_.push_back(city);
    }
    city = next;
  }
}

void Rebuilder::sort_removed() {
  const double draw = random_->share();
  if (draw < kShareShuffled) return random_->shuffle(removed_);
  const double sign = draw < kShareShuffled + kShareFarFirst ? -1 : 1;
  std::ranges::sort(removed_, {}, [&](int city) {
    return std::pair(sign * (*fares_)(0, 0, kDepot, city), city);
  });
}

// Looks beside the nearest stops, in the holes, and at the ends of one route. One place is passed
// over, so that the same stops do not always go back the same way.
Rebuilder::Place Rebuilder::best_place(int city, Work& work) const {
  const Tours& tours = *tours_;
  const auto near = neighbours_->of(city);
  const int rank = random_->below(kRanksToPassOver);
  const int passed = rank < std::ssize(near) ? near[rank] : city;
  const int depot = tours.depot_of(random_->below(instance_->salesmen()));
  Place best{depot, kNoPlace};
  const Judge judge = *judge_;
  const bool symmetric = instance_->symmetric;
  const auto consider = [&](int after) {
    const int salesman = tours.salesman_of(after);
    const Fares::Table fares = fares_->table(salesman, 0);
    const int from = tours.city_of(after);
    // The city's own row is likelier to be in the cache.
    const double added = (symmetric ? fares.between(city, from) : fares.between(from, city)) +
                         fares.between(city, tours.city_of(tours.next(after))) -
                         tours.leg_after(after);
    const double harm = judge.harm(salesman, tours.load(salesman), added);
    const bool better = (harm < best.harm) & (after != passed);
    best.after = better ? after : best.after;
    best.harm = better ? harm : best.harm;
  };
  int wanted =
      kNeighboursTried * std::min(instance_->by == CostKind::kSalesman ? instance_->tables : 1, 2);
  work += 12 * Work{wanted + 3};
  for (const int other : near) {
    if (tours.salesman_of(other) == Tours::kNoRoute) continue;
    consider(other);
    consider(tours.previous(other));
    if (--wanted == 0) break;
  }
  for (const int hole : holes_) {
    if (tours.salesman_of(hole) != Tours::kNoRoute) consider(hole);
  }
  consider(depot);
  consider(tours.previous(depot));
  return best;
}

// Scans the routes that lost stops, and one other.
Rebuilder::Place Rebuilder::best_place_by_leg(int city, Work& work) const {
  const Tours& tours = *tours_;
  const Fares& fare = *fares_;
  const int other = random_->below(instance_->salesmen());
  Place best{tours.depot_of(other), kNoPlace};
  const auto scan = [&](int salesman) {
    const int stops = tours.load(salesman).stops;
    const int passed = random_->below(8 * (stops + 1));
    double delay = 0;  // what the later legs add by each coming one leg later
    int node = tours.depot_of(salesman);
    for (int leg = stops; leg >= 0; --leg) {
      const int to = tours.city_of(node);
      node = tours.previous(node);
      const int from = tours.city_of(node);
      const double direct = fare(salesman, leg, from, to);
      const double added =
          fare(salesman, leg, from, city) + fare(salesman, leg + 1, city, to) - direct + delay;
      const double damage = judge_->harm(salesman, tours.load(salesman), added);
      if (damage < best.harm && leg != passed) best = {node, damage};
      delay += fare(salesman, leg + 1, from, to) - direct;
    }
    work += 14 * Work{stops + 1};
  };
  for (const Tours::Change& change : tours.changes()) scan(change.salesman);
  if (std::ranges::count(tours.changes(), other, &Tours::Change::salesman) == 0) scan(other);
  return best;
}

}  // namespace lexitour::heuristic
