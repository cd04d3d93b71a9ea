#include "bounds/ng_routes/ng_bound.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>
#include <map>
#include <numeric>
#include <utility>
#include <vector>

#include "bounds/ng_routes/lbfgs.hpp"
#include "bounds/ng_routes/relaxation.hpp"

namespace lexitour::bounds::ng_routes {
namespace {

constexpr std::size_t kMostRanges = 4;
constexpr Cost kLargestMultiplier = 8;  // in multiples of the largest cost

// The temperatures are in typical detours.
constexpr double kFirstTemperature = 0.3;
constexpr double kLastTemperature = 0.002;
constexpr double kCooling = 0.92;

// It ends once so many rounds have gained less than this share of the bound.
constexpr int kMostRounds = 200;
constexpr int kRoundsBetweenChecks = 20;
constexpr double kLeastGain = 0.0005;

// The near walks should have about so many legs, within a margin of at most so many temperatures.
constexpr int kMostNearLegs = 100'000;
constexpr int kNearLegsPerSquaredCity = 10;
constexpr double kWidestMargin = 60;
constexpr int kMostListings = 4;

constexpr int kEvaluations = 30;
constexpr double kLeastCaution = 6;
constexpr double kLessCaution = 0.85;

// The cycles of the first rounds say little, as the multipliers are still far off.
constexpr int kRoundsBeforeGrowth = 10;
constexpr Work kTransitionsPerRound = 2000;
constexpr std::size_t kFirstNeighbours = 3;
constexpr int kDrawnWalks = 200;
constexpr int kCitiesPerNewCycle = 5;
constexpr std::size_t kLongestCycle = 14;

// The salesmen who have one range of stops.
struct Group {
  StopRange stops;
  int salesmen;
  double margin;
  NearWalks walks;
};

// If there are too many ranges, all get the widest.
std::vector<Group> groups_of(const Instance& instance, double margin) {
  std::map<std::pair<int, int>, int> counts;
  StopRange widest{instance.cities, 0};
  for (const auto [least, most] : instance.team) {
    if (most == 0) continue;
    ++counts[{least, most}];
    widest = {std::min(widest.least, least), std::max(widest.most, most)};
  }
  if (counts.size() > kMostRanges) return {{widest, instance.able_salesmen, margin, {}}};
  std::vector<Group> groups;
  groups.reserve(counts.size());
  for (const auto& [range, count] : counts)
    groups.push_back({{range.first, range.second}, count, margin, {}});
  return groups;
}

// The cycles of a walk, each from a stop to its next visit.
void count_cycles(const std::vector<int>& stops, std::map<std::vector<int>, int>& counts) {
  for (auto end = stops.begin(); end != stops.end(); ++end) {
    const auto last = std::find(std::make_reverse_iterator(end), stops.rend(), *end);
    if (last != stops.rend()) ++counts[{last.base() - 1, end + 1}];
  }
}

class NgBound {
 public:
  NgBound(const Instance& instance, const Neighbours& neighbours, Cost& bound)
      : instance_(&instance),
        bound_(&bound),
        scale_(instance),
        detour_(std::max(1.0, neighbours.typical_detour() / scale_.unit())),
        graph_(instance.cities),
        multipliers_(instance.cities),
        relaxation_(instance, graph_, multipliers_),
        groups_(groups_of(instance, detour_)) {
    for (int city = 1; city < instance.cities; ++city) {
      const int table = instance.table_of(0, groups_.front().stops.most / 2);
      Cost least = scale_.scaled(instance.leg_cost(0, table, kDepot, city));
      const auto near = neighbours.of(city);
      for (const int other : near.first(std::min(near.size(), kFirstNeighbours))) {
        graph_.forbid_cycle(std::array{city, other, city});
        graph_.forbid_cycle(std::array{other, city, other});
        least = std::min(least, scale_.scaled(instance.leg_cost(0, table, other, city)));
      }
      multipliers_[city] = least;
    }
  }

  Task run() {
    bool has_grown = true;
    double checked = -std::numeric_limits<double>::infinity();
    for (int round = 1; round <= kMostRounds; ++round) {
      temperature_ =
          detour_ * std::max(kLastTemperature, kFirstTemperature * std::pow(kCooling, round));
      if (has_grown) {
        for (Task task = graph_.build(); !task.done();) co_yield task.step();
      }
      for (Task task = solve(); !task.done();) co_yield task.step();
      for (Task task = move_multipliers(); !task.done();) co_yield task.step();
      has_grown = false;
      if (round > kRoundsBeforeGrowth && graph_.size() < kTransitionsPerRound * round) {
        has_grown = forbid_cycles();
        co_yield Work{100} * kDrawnWalks * instance_->cities;
      }
      if (round % kRoundsBetweenChecks != 0) continue;
      const auto best = static_cast<double>(best_value_);
      if (best - std::exchange(checked, best) <= kLeastGain * std::abs(best)) co_return;
    }
  }

 private:
  Task solve() {
    Cost value = std::reduce(multipliers_.begin(), multipliers_.end());
    for (Group& group : groups_) {
      for (Task task = relaxation_.solve(group.stops); !task.done();) co_yield task.step();
      value += group.salesmen * relaxation_.least_cost();
      for (Task task = list_near_walks(&group); !task.done();) co_yield task.step();
    }
    const bool has_fallen =
        static_cast<double>(value) < static_cast<double>(last_value_) - temperature_;
    caution_ = has_fallen ? 2 * caution_ : std::max(kLeastCaution, kLessCaution * caution_);
    last_value_ = value;
    best_value_ = std::max(best_value_, value);
    *bound_ = std::max(*bound_, scale_.unscaled(value) + instance_->least_charges);
  }

  // The margin follows the number of legs.
  Task list_near_walks(Group* group) {
    const int cities = instance_->cities;
    const int wanted = std::min(kMostNearLegs, kNearLegsPerSquaredCity * cities * cities) /
                       static_cast<int>(groups_.size());
    for (int tries = 1; true; ++tries) {
      const auto margin = static_cast<Cost>(group->margin);
      for (Task task = relaxation_.list_near_walks(margin, 3 * wanted, &group->walks);
           !task.done();) {
        co_yield task.step();
      }
      if (group->walks.legs() <= 3 * wanted || tries == kMostListings) break;
      group->margin /= 2;
    }
    group->walks.weigh(temperature_);
    co_yield Work{20} * group->walks.legs();
    const double ratio = std::clamp(std::cbrt(wanted / (1.0 + group->walks.legs())), 0.5, 2.0);
    group->margin = std::min(ratio * (group->margin + 1), kWidestMargin * temperature_);
  }

  // The moves are in temperatures. The model holds only near the old multipliers, so a long move
  // pays a penalty.
  Task move_multipliers() {
    const double margin = std::ranges::min(groups_, {}, &Group::margin).margin;
    const double penalty = caution_ / std::max(1.0, margin / temperature_);
    Vector factors(instance_->cities);
    const auto loss = [&](const Vector& moves, Vector& gradient) {
      double sum = 0;
      for (std::size_t city = 0; city < moves.size(); ++city) {
        factors[city] = std::exp(moves[city]);
        gradient[city] = penalty * moves[city] - 1;
        sum += (penalty / 2 * moves[city] - 1) * moves[city];
      }
      for (Group& group : groups_)
        sum += group.salesmen * group.walks.evaluate(factors, group.salesmen, gradient);
      gradient[kDepot] = 0;
      return sum;
    };
    Work work = 0;
    for (const Group& group : groups_) work += group.walks.work();
    Vector moves(instance_->cities);
    for (Task task = minimise(loss, kEvaluations, work, &moves); !task.done();)
      co_yield task.step();
    const auto most = static_cast<double>(kLargestMultiplier * scale_.largest());
    for (int city = 1; city < instance_->cities; ++city) {
      const double moved = static_cast<double>(multipliers_[city]) + temperature_ * moves[city];
      if (std::isfinite(moved))
        multipliers_[city] = static_cast<Cost>(std::clamp(moved, -most, most));
    }
  }

  // Short and frequent cycles come first.
  bool forbid_cycles() {
    std::map<std::vector<int>, int> counts;
    for (const Group& group : groups_) {
      for (int draw = 0; draw < kDrawnWalks; ++draw)
        count_cycles(group.walks.draw(random_), counts);
    }
    std::vector<std::pair<double, const std::vector<int>*>> ranked;
    ranked.reserve(counts.size());
    for (const auto& [cycle, count] : counts)
      ranked.emplace_back(static_cast<double>(cycle.size() * cycle.size()) / count, &cycle);
    std::ranges::stable_sort(ranked, {}, [](const auto& entry) { return entry.first; });
    int added = 0;
    for (const auto& [rank, cycle] : ranked) {
      if (added * kCitiesPerNewCycle > instance_->cities) break;
      if (cycle->size() <= kLongestCycle && graph_.forbid_cycle(*cycle)) ++added;
    }
    return added > 0;
  }

  const Instance* instance_;
  Cost* bound_;
  CostScale scale_;
  double detour_;
  double temperature_ = 1;
  StateGraph graph_;
  std::vector<Cost> multipliers_;
  Relaxation relaxation_;
  std::vector<Group> groups_;
  Random random_{0};
  double caution_ = kLeastCaution;  // it rises whenever a move has lowered the value
  Cost last_value_ = -kUnbounded;
  Cost best_value_ = -kUnbounded;
};

}  // namespace

bool suits(const Instance& instance) {
  return instance.by == CostKind::kLeg && !instance.longest() && !instance.rules.has_skips() &&
         instance.types.by_leg_costs.size() == 1 && instance.able_salesmen > 0 &&
         std::max(instance.cities, instance.salesmen()) <= kMostCities;
}

Task raise_bound(const Instance* instance, Neighbours* neighbours, Cost* bound) {
  while (!neighbours->complete()) co_yield neighbours->step();
  NgBound ng_bound(*instance, *neighbours, *bound);
  for (Task task = ng_bound.run(); !task.done();) co_yield task.step();
}

}  // namespace lexitour::bounds::ng_routes
