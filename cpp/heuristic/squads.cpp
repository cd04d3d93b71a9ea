#include "heuristic/squads.hpp"

#include <algorithm>
#include <cstdint>
#include <limits>
#include <map>
#include <numeric>
#include <ranges>
#include <tuple>
#include <utility>

namespace lexitour::heuristic {
namespace {

constexpr double kFairShares = 1.2;  // that a squad takes gladly where dear routes matter

constexpr std::size_t kMostComparisons = 2'000'000;

constexpr int kStopsAround = 24;
constexpr double kFading = 0.9;

// All that anyone may stop at, or as many as the counts allow.
std::vector<int> cities_to_visit(const Instance& instance, const Fares& fares) {
  const Rules& rules = instance.rules;
  std::vector<int> cities(instance.cities - 1);
  std::iota(cities.begin(), cities.end(), 1);
  if (!rules.has_skips()) return cities;
  const Fares::Table table = fares.table(0, 0);
  std::vector<std::tuple<bool, bool, double, int>> ranking;
  int unwanted = 0;
  for (const int city : cities) {
    const bool barred =
        !rules.territories.empty() && rules.holders[rules.territories[city]].empty();
    const double trip =
        rules.typical_pace * static_cast<double>(table.entry(rules.terms[0].start, city));
    ranking.emplace_back(rules.may_skip(city), barred,
                         trip - static_cast<double>(rules.skip_costs[city]), city);
    unwanted += barred ? 1 : 0;
  }
  const auto [least, most] = instance.skipped();
  cities.resize(cities.size() - std::clamp(unwanted, least, most));
  std::ranges::nth_element(ranking, ranking.begin() + std::ssize(cities));
  for (std::size_t rank = 0; rank < cities.size(); ++rank)
    cities[rank] = std::get<3>(ranking[rank]);
  return cities;
}

// What a squad has yet to take, or still can.
struct Room {
  std::int64_t least = 0;
  std::int64_t most = 0;
  double fair = 0;
  double load = 0;
};

Room room_of(const Instance& instance, const Squad& squad, std::size_t cities) {
  Room room;
  for (const int salesman : squad.salesmen) {
    room.least += instance.team[salesman].least;
    room.most += instance.team[salesman].most;
    room.fair += kFairShares * static_cast<double>(cities) / instance.salesmen();
    room.load += static_cast<double>(instance.rules.terms[salesman].capacity);
  }
  return room;
}

// Those that lose most by going to their second nearest squad come first.
void sort_by_regret(std::vector<int>& cities, const std::vector<Squad>& squads,
                    const Fares& fares) {
  std::vector<std::pair<double, int>> ranking;
  for (const int city : cities) {
    double best = std::numeric_limits<double>::infinity();
    double second = best;
    for (const Squad& squad : squads) {
      const double trip = fares(squad.salesmen.front(), 0, kDepot, city);
      second = std::min(second, std::max(best, trip));
      best = std::min(best, trip);
    }
    ranking.emplace_back(best - second, city);
  }
  std::ranges::sort(ranking);
  std::ranges::transform(ranking, cities.begin(), &std::pair<double, int>::second);
}

// How far a city that is not open to all lies inside his territory. Limits leave no room for routes
// that cross each other, and the annealing seldom finds by itself whose region is whose.
double foothold(const Rules& rules, const Neighbours& neighbours, int salesman, int city) {
  if (rules.territories.empty() || !rules.has_limits() || !neighbours.complete()) return 0;
  if (rules.holders[rules.territories[city]].size() == rules.terms.size()) return 0;
  double sum = 0;
  for (double weight = 1; const int other : neighbours.of(city) | std::views::take(kStopsAround)) {
    sum += rules.allows(salesman, other) ? weight : 0;
    weight *= kFading;
  }
  return sum;
}

// With very many squads, a run of cities follows its first while that squad has room. Points are
// numbered along the map, so these lie together.
void share_out(const Instance& instance, const Fares& fares, const Neighbours& neighbours,
               std::vector<int> cities, std::vector<Squad>& squads) {
  const std::size_t run = cities.size() * squads.size() / kMostComparisons;
  if (run == 0) {
    sort_by_regret(cities, squads, fares);
  } else {
    std::ranges::sort(cities);
  }
  std::vector<Room> rooms;
  std::int64_t spare = std::ssize(cities);
  for (const Squad& squad : squads)
    spare -= rooms.emplace_back(room_of(instance, squad, cities.size())).least;
  Room* chosen = rooms.data();
  std::size_t followers = 0;
  std::tuple<bool, bool, bool> first_faults;
  for (const int city : cities) {
    const auto demand = static_cast<double>(instance.rules.demand(city));
    const auto salesman_of = [&](const Room& room) {
      return squads[&room - rooms.data()].salesmen.front();
    };
    const auto faults = [&](const Room& room) {
      return std::tuple(room.least <= 0 && (room.most == 0 || spare == 0),
                        !instance.rules.allows(salesman_of(room), city),
                        room.load < demand || (instance.caps_routes() && room.fair <= 0));
    };
    const auto drawback = [&](const Room& room) {
      const int salesman = salesman_of(room);
      return std::tuple(faults(room), -foothold(instance.rules, neighbours, salesman, city),
                        fares(salesman, 0, kDepot, city));
    };
    if (followers > 0 && !std::get<1>(faults(*chosen)) && faults(*chosen) <= first_faults) {
      --followers;
    } else {
      chosen = rooms.data();
      for (auto least = drawback(*chosen); Room& room : rooms) {
        if (faults(room) > std::get<0>(least)) continue;
        if (const auto own = drawback(room); own < least)
          std::tie(least, chosen) = std::pair(own, &room);
      }
      first_faults = faults(*chosen);
      followers = run;
    }
    if (chosen->least <= 0) --spare;
    *chosen = {chosen->least - 1, chosen->most - 1, chosen->fair - 1, chosen->load - demand};
    squads[chosen - rooms.data()].cities.push_back(city);
  }
}

}  // namespace

std::vector<Squad> squads_of(const Instance& instance, const Fares& fares,
                             const Neighbours& neighbours) {
  std::vector<Squad> squads;
  std::map<std::pair<int, int>, std::size_t> numbers;
  for (int salesman = 0; salesman < instance.salesmen(); ++salesman) {
    const std::pair key(instance.rules.terms[salesman].start, instance.rules.kinds[salesman]);
    const auto [entry, is_new] = numbers.try_emplace(key, squads.size());
    if (is_new) squads.emplace_back();
    squads[entry->second].salesmen.push_back(salesman);
  }
  std::vector<int> cities = cities_to_visit(instance, fares);
  if (squads.size() == 1) {
    squads.front().cities = std::move(cities);
  } else {
    share_out(instance, fares, neighbours, std::move(cities), squads);
  }
  return squads;
}

}  // namespace lexitour::heuristic
