#include "heuristic/rebuilder.hpp"

#include <algorithm>
#include <limits>
#include <utility>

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
constexpr int kRanksToPassOver = 80;

}  // namespace

bool Rebuilder::try_move(int centre, double leeway, Work& work) {
  ruin(centre);
  sort_removed();
  const bool by_leg = instance_->by == CostKind::kLeg;
  for (const int city : removed_) {
    if (by_leg && judge_->weighs_routes()) tours_->reprice_changes(work);
    tours_->insert(city, (by_leg ? best_place_by_leg(city, work) : best_place(city, work)).after);
  }
  if (by_leg) tours_->reprice_changes(work);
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

void Rebuilder::ruin(int centre) {
  removed_.clear();
  holes_.clear();
  const int longest = std::min(kLongestString, mean_stops_ + 1);
  const double spread = std::max(2.0, 4.0 * kMeanRemoved / (1 + longest) - 1);
  int strings = static_cast<int>(tactics_.further_strings + random_->share() * spread);
  const bool one_a_route = random_->share() < tactics_.share_one_a_route;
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

// Lists the places beside the nearest stops, in the holes, and at the ends of one route.
void Rebuilder::list_places(int city, Work& work) {
  const Tours& tours = *tours_;
  places_.clear();
  ++listing_;
  const auto is_open = [&](int node) {
    const int salesman = tours.salesman_of(node);
    return salesman != Tours::kNoRoute &&
           (!tactics_.keeps_counts || tours.load(salesman).stops < instance_->team[salesman].most);
  };
  // One place is passed over, so that the same stops do not always go back the same way.
  const auto near = neighbours_->of(city);
  const int rank = random_->below(kRanksToPassOver);
  const int passed = rank < std::ssize(near) ? near[rank] : city;
  const auto list = [&](int after) {
    if (after == passed || std::exchange(listed_in_[after], listing_) == listing_) return;
    places_.push_back(after);
  };

  int wanted = tactics_.neighbours_tried;
  for (const int other : near) {
    work += 3;
    if (!is_open(other)) continue;
    list(other);
    list(tours.previous(other));
    if (--wanted == 0) break;
  }
  for (const int hole : holes_) {
    if (is_open(hole)) list(hole);
  }
  const int depot = tours.depot_of(random_->below(instance_->salesmen()));
  if (is_open(depot) || places_.empty()) {
    list(depot);
    list(tours.previous(depot));
  }
}

Rebuilder::Place Rebuilder::best_place(int city, Work& work) {
  list_places(city, work);
  const Tours& tours = *tours_;
  const Judge& judge = *judge_;
  const bool symmetric = instance_->symmetric;
  Place best{places_.front(), kNoPlace};
  for (const int after : places_) {
    const int salesman = tours.salesman_of(after);
    const Fares::Table fares = fares_->table(salesman, 0);
    const int from = tours.city_of(after);
    // The city's own row is likelier to be in the cache.
    const double added = (symmetric ? fares.between(city, from) : fares.between(from, city)) +
                         fares.between(city, tours.city_of(tours.next(after))) -
                         tours.leg_after(after);
    const double harm = judge.harm(salesman, tours.load(salesman), added);
    best.after = harm < best.harm ? after : best.after;
    best.harm = std::min(harm, best.harm);
  }
  work += 8 * std::ssize(places_);
  return best;
}

// A stop delays all after it, so the routes of the places are walked from their ends.
Rebuilder::Place Rebuilder::best_place_by_leg(int city, Work& work) {
  list_places(city, work);
  const Tours& tours = *tours_;
  const Fares& fare = *fares_;
  Place best{places_.front(), kNoPlace};
  while (!places_.empty()) {
    const int salesman = tours.salesman_of(places_.back());
    auto due =
        std::erase_if(places_, [&](int node) { return tours.salesman_of(node) == salesman; });
    double delay = 0;  // what the later legs add by each coming one leg later
    int node = tours.depot_of(salesman);
    for (int leg = tours.load(salesman).stops; due > 0 && leg >= 0; --leg, work += 7) {
      const int to = tours.city_of(node);
      node = tours.previous(node);
      const int from = tours.city_of(node);
      const double direct = fare(salesman, leg, from, to);
      if (listed_in_[node] == listing_) {
        --due;
        const double added =
            fare(salesman, leg, from, city) + fare(salesman, leg + 1, city, to) - direct + delay;
        const double harm = judge_->harm(salesman, tours.load(salesman), added);
        if (harm < best.harm) best = {node, harm};
      }
      delay += fare(salesman, leg + 1, from, to) - direct;
    }
  }
  return best;
}

}  // namespace lexitour::heuristic
