#include "heuristic/construction/savings.hpp"

#include <algorithm>
#include <functional>
#include <queue>
#include <tuple>
#include <utility>
#include <vector>

#include "heuristic/construction/clustering.hpp"
#include "heuristic/cost_evaluator.hpp"

namespace lexitour::heuristic {
namespace {

// A route that takes a city saves a later one the trip, which all its stops would share, and the
// legs to the city's neighbours. The first weight keeps far cities from being left behind, and the
// second lone ones.
constexpr double kWeightOfTrip = 2.5;
constexpr double kWeightOfLeg = 1.2;
constexpr int kRankOfTypicalLeg = 3;

constexpr Work kWorkOfCandidate = 60;

// The cities that wait for a route.
class Unrouted {
 public:
  Unrouted(const Instance& instance, const ArcCosts& arc_costs)
      : space_(instance.space),
        arc_costs_(&arc_costs),
        waits_(instance.cities),
        trips_(instance.cities),
        within_(space_ == nullptr ? 0 : space_->regions()) {}

  // Those from before must be gone.
  void fill(const Cluster& cluster) {
    const int salesman = cluster.salesmen.front();
    by_trip_ = cluster.cities;
    for (const int city : by_trip_) {
      trips_[city] =
          (*arc_costs_)(salesman, 0, kDepot, city) + (*arc_costs_)(salesman, 0, city, kDepot);
      set(city, true);
    }
    std::ranges::sort(by_trip_, {}, [&](int city) { return std::pair(trips_[city], city); });
  }
  void remove(int city) { set(city, false); }

  [[nodiscard]] int size() const { return size_; }
  [[nodiscard]] bool has(int city) const { return waits_[city]; }
  [[nodiscard]] double round_trip(int city) const { return trips_[city]; }

  // These two need a city that waits.
  int farthest() {
    while (!has(by_trip_.back())) by_trip_.pop_back();
    return by_trip_.back();
  }
  int nearest(int salesman, int city, Work& work) {
    if (space_ == nullptr) {
      work += 4 * std::ssize(by_trip_);
      std::erase_if(by_trip_, [&](int other) { return !has(other); });
      return std::ranges::min(by_trip_, {},
                              [&](int other) { return (*arc_costs_)(salesman, 0, city, other); });
    }
    work += 1000;
    std::pair<Cost, int> nearest(kForbidden, city);
    space_->search(
        city, nearest.first,
        [&](int region) { return within_[region] > 0 ? space_->gap(city, region) : kForbidden; },
        [&](int other) {
          if (has(other)) nearest = std::min(nearest, {space_->cost(city, other), other});
        });
    return nearest.second;
  }

 private:
  void set(int city, bool waits) {
    const int change = waits ? 1 : -1;
    waits_[city] = waits;
    size_ += change;
    if (space_ == nullptr) return;
    for (int region = space_->leaf_of(city); region > 0; region /= 2) within_[region] += change;
  }

  const Space* space_;
  const ArcCosts* arc_costs_;
  std::vector<bool> waits_;
  std::vector<double> trips_;
  std::vector<int> within_;   // by region of the space
  std::vector<int> by_trip_;  // also some that wait no more
  int size_ = 0;
};

// Builds one route at a time.
class RouteBuilder {
 public:
  RouteBuilder(const Instance& instance, const Neighbours& neighbours, const ArcCosts& arc_costs,
               Unrouted& unrouted)
      : instance_(&instance),
        neighbours_(&neighbours),
        arc_costs_(&arc_costs),
        evaluator_(instance, arc_costs, 1, false),
        unrouted_(&unrouted),
        next_(instance.cities),
        previous_(instance.cities) {}

  void begin(int salesman, double likely_stops) {
    share_of_trip_ = kWeightOfTrip / std::max(kWeightOfTrip, likely_stops);
    salesman_ = salesman;
    totals_ = {};
    candidates_ = {};
    next_[kDepot] = previous_[kDepot] = last_added_ = kDepot;
    has_refused_ = false;
  }

  // Returns false if the route is full. Some city must wait.
  bool grow(Work& work) {
    if (totals_.stops == 0) return try_insert(unrouted_->farthest(), kDepot, work);
    while (!candidates_.empty()) {
      const auto [saving, city, stop] = candidates_.top();
      candidates_.pop();
      work += kWorkOfCandidate;
      if (!unrouted_->has(city)) continue;
      // The legs beside the stop may have changed since.
      if (saving_of(city, stop) < saving) {
        list(city, stop);
      } else if (try_insert(city, stop, work)) {
        return true;
      }
    }
    return !has_refused_ &&
           try_insert(unrouted_->nearest(salesman_, last_added_, work), last_added_, work);
  }

  [[nodiscard]] int stops() const { return totals_.stops; }
  [[nodiscard]] std::vector<int> route() const {
    std::vector<int> route;
    for (int city = next_[kDepot]; city != kDepot; city = next_[city]) route.push_back(city);
    return route;
  }

 private:
  // The lesser detour of the two places beside the stop, and the city that it comes after.
  [[nodiscard]] std::pair<double, int> place_beside(int city, int stop) const {
    const auto leg = [&](int from, int to) { return (*arc_costs_)(salesman_, 0, from, to); };
    const auto place = [&](int after) {
      return std::pair(leg(after, city) + leg(city, next_[after]) - leg(after, next_[after]),
                       after);
    };
    return std::min(place(stop), place(previous_[stop]));
  }
  [[nodiscard]] double saving_of(int city, int stop) const {
    const int neighbour = neighbours_->of(city)[kRankOfTypicalLeg];
    return share_of_trip_ * unrouted_->round_trip(city) +
           kWeightOfLeg * (*arc_costs_)(salesman_, 0, city, neighbour) -
           place_beside(city, stop).first;
  }
  void list(int city, int stop) { candidates_.emplace(saving_of(city, stop), city, stop); }

  bool try_insert(int city, int stop, Work& work) {
    const auto [detour, after] = place_beside(city, stop);
    const RouteTotals longer{totals_.cost + detour, totals_.stops + 1,
                             totals_.sums + instance_->rules.resources.at_stop(city)};
    if (longer.cost > arc_costs_->penalty() / 2 || !evaluator_.keeps_limits(salesman_, longer)) {
      has_refused_ = true;
      return false;
    }
    totals_ = longer;
    unrouted_->remove(last_added_ = city);
    next_[city] = std::exchange(next_[after], city);
    previous_[city] = std::exchange(previous_[next_[city]], city);
    for (const int other : neighbours_->of(city)) {
      if (!unrouted_->has(other)) continue;
      list(other, city);
      work += kWorkOfCandidate;
    }
    return true;
  }

  const Instance* instance_;
  const Neighbours* neighbours_;
  const ArcCosts* arc_costs_;
  CostEvaluator evaluator_;
  Unrouted* unrouted_;
  std::vector<int> next_;
  std::vector<int> previous_;

  int salesman_ = 0;
  double share_of_trip_ = 1;
  RouteTotals totals_;
  // A saving, a city, and the stop that it would go beside.
  std::priority_queue<std::tuple<double, int, int>> candidates_;
  int last_added_ = kDepot;
  bool has_refused_ = false;
};

// The longest trips go to those with the most room.
void sort_by_room(const Instance& instance, std::vector<int>& salesmen) {
  std::ranges::stable_sort(salesmen, std::greater(), [&](int salesman) {
    return std::tuple(instance.cost_limit(salesman),
                      instance.packings.empty() ? 0 : instance.packings.front().rooms[salesman],
                      instance.team[salesman].most);
  });
}

}  // namespace

Task offer_savings_plan(const Instance* instance, const Neighbours* neighbours,
                        Incumbent* incumbent) {
  const Facilities none(*instance);
  const ArcCosts arc_costs(*instance, none);
  Unrouted unrouted(*instance, arc_costs);
  RouteBuilder builder(*instance, *neighbours, arc_costs, unrouted);
  Plan plan = Plan::empty(*instance);
  for (Cluster& cluster : clusters_of(*instance, arc_costs, *neighbours)) {
    unrouted.fill(cluster);
    sort_by_room(*instance, cluster.salesmen);
    co_yield 150 * std::ssize(cluster.cities);
    int reserved = 0;  // for the least stops of the later salesmen
    for (const int salesman : cluster.salesmen) reserved += instance->team[salesman].least;
    int likely_stops = static_cast<int>(cluster.cities.size() / cluster.salesmen.size());
    for (const int salesman : cluster.salesmen) {
      reserved -= instance->team[salesman].least;
      builder.begin(salesman, likely_stops);
      while (builder.stops() < instance->team[salesman].most && unrouted.size() > reserved) {
        Work work = 100;
        if (!builder.grow(work)) break;
        co_yield work;
      }
      plan.routes[salesman] = builder.route();
      likely_stops = builder.stops();
    }
    if (unrouted.size() > 0) co_return;
  }
  incumbent->offer(plan);
}

}  // namespace lexitour::heuristic
