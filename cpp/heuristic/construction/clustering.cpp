#include "heuristic/construction/clustering.hpp"

#include <algorithm>
#include <cstdint>
#include <limits>
#include <numeric>
#include <ranges>
#include <set>
#include <tuple>
#include <utility>

#include "model/random.hpp"

namespace lexitour::heuristic {
namespace {

constexpr double kFairShares = 1.2;  // that a cluster takes gladly where dear routes matter

constexpr std::size_t kMostComparisons = 2'000'000;

// Where there are more, a city is offered to so many clusters on either side of it.
constexpr int kLeastClustersTried = 3;
constexpr int kStopsAround = 24;
constexpr double kFading = 0.9;

// All that anyone may stop at, or as many as the counts allow.
std::vector<int> cities_to_visit(const Instance& instance, const ArcCosts& arc_costs) {
  const Rules& rules = instance.rules;
  std::vector<int> cities(instance.cities - 1);
  std::iota(cities.begin(), cities.end(), 1);
  if (!rules.has_skips()) return cities;
  const ArcCosts::Table table = arc_costs.table(0, 0);
  std::vector<std::tuple<bool, bool, double, int>> ranking;
  int unwanted = 0;
  for (const int city : cities) {
    const bool barred = rules.territories.in_use() && rules.territories.holders(city).empty();
    const double trip =
        rules.typical_factor * static_cast<double>(table.entry(rules.salesmen[0].base(), city));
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

// What a cluster has yet to take, or still can.
struct Room {
  std::int64_t least = 0;
  std::int64_t most = 0;
  double fair = 0;
  double size = 0;  // in the first packing
};

Room room_of(const Instance& instance, const Cluster& cluster, std::size_t cities) {
  Room room;
  for (const int salesman : cluster.salesmen) {
    room.least += instance.team[salesman].least;
    room.most += instance.team[salesman].most;
    room.fair += kFairShares * static_cast<double>(cities) / instance.salesmen();
    if (instance.packings.empty()) continue;
    room.size += static_cast<double>(instance.packings.front().rooms[salesman]);
  }
  return room;
}

// Those that lose most by going to their second nearest cluster come first.
void sort_by_regret(std::vector<int>& cities, const std::vector<Cluster>& clusters,
                    const ArcCosts& arc_costs) {
  std::vector<std::pair<double, int>> ranking;
  for (const int city : cities) {
    double best = std::numeric_limits<double>::infinity();
    double second = best;
    for (const Cluster& cluster : clusters) {
      const double trip = arc_costs(cluster.salesmen.front(), 0, kDepot, city);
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
double depth_in_territory(const Rules& rules, const Neighbours& neighbours, int salesman,
                          int city) {
  if (!rules.territories.in_use() || !rules.resources.in_use() || !neighbours.complete()) return 0;
  if (rules.territories.holders(city).size() == rules.salesmen.size()) return 0;
  double sum = 0;
  for (double weight = 1; const int other : neighbours.of(city) | std::views::take(kStopsAround)) {
    sum += rules.allows(salesman, other) ? weight : 0;
    weight *= kFading;
  }
  return sum;
}

// Gives each city in turn to the best of some clusters.
class Allocation {
 public:
  Allocation(const Instance& instance, const ArcCosts& arc_costs, const Neighbours& neighbours,
             std::vector<Cluster>& clusters, std::size_t cities)
      : instance_(instance),
        arc_costs_(arc_costs),
        neighbours_(neighbours),
        clusters_(clusters),
        spare_(static_cast<std::int64_t>(cities)) {
    for (const Cluster& cluster : clusters) {
      spare_ -= rooms_.emplace_back(room_of(instance, cluster, cities)).least;
    }
  }

  // Whether one more city would keep the others from their least stops. It then stays so.
  [[nodiscard]] bool is_full(int cluster) const {
    const Room& room = rooms_[cluster];
    return room.least <= 0 && (room.most == 0 || spare_ == 0);
  }

  // Some candidate must not be full.
  void give(int city, const std::vector<int>& candidates) {
    const double size = instance_.packings.empty()
                            ? 0
                            : static_cast<double>(instance_.packings.front().sizes[city]);
    const auto faults = [&](int cluster) {
      const Room& room = rooms_[cluster];
      return std::tuple(is_full(cluster),
                        !instance_.rules.allows(clusters_[cluster].salesmen.front(), city),
                        room.size < size || (instance_.caps_routes() && room.fair <= 0));
    };
    const auto drawback = [&](int cluster) {
      const int salesman = clusters_[cluster].salesmen.front();
      return std::tuple(faults(cluster), instance_.rules.charges.moved(salesman, city),
                        -depth_in_territory(instance_.rules, neighbours_, salesman, city),
                        arc_costs_(salesman, 0, kDepot, city));
    };
    int chosen = candidates.front();
    for (auto least = drawback(chosen); const int cluster : candidates) {
      if (faults(cluster) > std::get<0>(least)) continue;
      if (const auto own = drawback(cluster); own < least) {
        std::tie(least, chosen) = std::pair(own, cluster);
      }
    }
    Room& room = rooms_[chosen];
    if (room.least <= 0) --spare_;
    room = {room.least - 1, room.most - 1, room.fair - 1, room.size - size};
    clusters_[chosen].cities.push_back(city);
  }

 private:
  const Instance& instance_;
  const ArcCosts& arc_costs_;
  const Neighbours& neighbours_;
  std::vector<Cluster>& clusters_;
  std::vector<Room> rooms_;
  std::int64_t spare_;  // the cities that no least calls for
};

// Points are numbered along the map, so clusters whose bases lie by stops of a close number are
// mostly near.
class NearbyClusters {
 public:
  NearbyClusters(const Instance& instance, const std::vector<Cluster>& clusters, int tried)
      : instance_(instance), tried_(tried), cluster_of_(instance.salesmen()) {
    for (int cluster = 0; cluster < std::ssize(clusters); ++cluster) {
      const std::vector<int>& salesmen = clusters[cluster].salesmen;
      for (const int salesman : salesmen) cluster_of_[salesman] = cluster;
      const int base = instance.rules.salesmen[salesmen.front()].base();
      const auto spread = std::int64_t{cluster} * instance.cities / std::ssize(clusters);
      const bool has_own_place = base != kDepot && instance.space != nullptr;
      open_.emplace(has_own_place ? instance.space->stop_near(base) : spread, cluster);
    }
  }

  // With some of those that hold the city's territory, wherever they are.
  const std::vector<int>& candidates(int city, const Allocation& allocation) {
    found_.clear();
    auto later = open_.lower_bound({city, 0});
    while (later != open_.end() && std::ssize(found_) < tried_) {
      if (allocation.is_full(later->second)) {
        later = open_.erase(later);
      } else {
        found_.push_back(later++->second);
      }
    }
    for (auto at = open_.lower_bound({city, 0});
         at != open_.begin() && std::ssize(found_) < 2 * tried_;) {
      if (allocation.is_full((--at)->second)) {
        at = open_.erase(at);
      } else {
        found_.push_back(at->second);
      }
    }
    if (const Territories& territories = instance_.rules.territories; territories.in_use()) {
      const std::vector<int>& holders = territories.holders(city);
      const int count = static_cast<int>(holders.size());
      for (int step = 0; step < std::min(count, 2 * tried_); ++step) {
        found_.push_back(cluster_of_[holders[(city + step) % count]]);
      }
    }
    return found_;
  }

 private:
  const Instance& instance_;
  int tried_;
  std::vector<int> cluster_of_;
  std::set<std::pair<int, int>> open_;  // a stop near the base, and the cluster
  std::vector<int> found_;
};

void share_out(const Instance& instance, const ArcCosts& arc_costs, const Neighbours& neighbours,
               std::vector<int> cities, std::vector<Cluster>& clusters) {
  Allocation allocation(instance, arc_costs, neighbours, clusters, cities.size());
  if (cities.size() * clusters.size() < kMostComparisons) {
    sort_by_regret(cities, clusters, arc_costs);
    std::vector<int> all(clusters.size());
    std::iota(all.begin(), all.end(), 0);
    for (const int city : cities) allocation.give(city, all);
    return;
  }
  // In the order of the map, full clusters would push all later cities ever further from home.
  Random(0).shuffle(cities);
  const int affordable = static_cast<int>(kMostComparisons / cities.size() / 2);
  NearbyClusters nearby(instance, clusters, std::max(kLeastClustersTried, affordable));
  for (const int city : cities) allocation.give(city, nearby.candidates(city, allocation));
}

}  // namespace

std::vector<Cluster> clusters_of(const Instance& instance, const ArcCosts& arc_costs,
                                 const Neighbours& neighbours) {
  Partition groups = instance.types.by_stop_rules;
  groups.refine([&](int salesman) { return instance.rules.salesmen[salesman].base(); });
  std::vector<Cluster> clusters(groups.size());
  for (int salesman = 0; salesman < instance.salesmen(); ++salesman) {
    clusters[groups.of(salesman)].salesmen.push_back(salesman);
  }
  std::vector<int> cities = cities_to_visit(instance, arc_costs);
  if (clusters.size() == 1) {
    clusters.front().cities = std::move(cities);
  } else {
    share_out(instance, arc_costs, neighbours, std::move(cities), clusters);
  }
  return clusters;
}

}  // namespace lexitour::heuristic
