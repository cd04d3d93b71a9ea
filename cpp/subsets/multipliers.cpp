#include "subsets/multipliers.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>
#include <utility>

namespace lexitour::subsets {
namespace {

constexpr int kMostPasses = 6;
constexpr int kSubgradientSteps = 120;
constexpr double kStepShrinks = 0.95;
// Costs and multipliers stay within so many bits, and the sums of a plan far within kLargestSum.
constexpr int kBitsOfFigure = 46;

}  // namespace

std::vector<Table> within_cap(const Team& team, std::vector<Table> routes, Cost cap) {
  for (std::size_t type = 0; type < routes.size(); ++type) {
    const Table& costs = team.graphs[type].costs();
    for (Set set = 0; set < costs.size(); ++set) {
      if (is_never(costs[set]) || costs[set] > cap) routes[type][set] = kNever;
    }
  }
  return routes;
}

Multipliers::Multipliers(const Team& team) : team_(&team) {
  const Instance& instance = *team.instance;
  const auto largest = static_cast<std::uint64_t>(std::max(instance.dearest, -instance.cheapest));
  weights_.charge_factor = instance.longest() ? std::max(1, instance.able_salesmen) : 1;
  const int bits = static_cast<int>(
      std::bit_width(largest) + std::bit_width(static_cast<std::uint64_t>(weights_.charge_factor)));
  weights_.shift = std::max(0, bits - kBitsOfFigure);
}

Task Multipliers::tune(Cost cap) {
  Weights trial = weights_;
  for (int pass = 0; pass < kMostPasses; ++pass) {
    std::vector<Table> routes;
    for (const RouteGraph& graph : team_->graphs) {
      Table& own = routes.emplace_back();
      for (Task task = graph.weigh_routes(trial, &own); !task.done();) co_yield task.step();
    }
    Shares shares(*team_, trial, within_cap(*team_, routes, cap));
    for (Task task = shares.build(); !task.done();) co_yield task.step();
    if (const Cost value = shares.least() - trial.of_route(0, team_->limits); value > value_) {
      value_ = value;
      weights_ = trial;
      routes_ = std::move(routes);
    }
    if (is_never(shares.least())) co_return;
    for (Task task = add_plan(&shares); !task.done();) co_yield task.step();
    const auto [next, hope] = best_for_known_plans();
    co_yield kSubgradientSteps* std::ssize(plans_) * team_->instance->most_legs() * 10;
    if (static_cast<double>(hope - value_) <= typical_saving() / 8) co_return;
    trial = next;
  }
}

Cost Multipliers::bound() const {
  const Cost most = kLargestSum >> weights_.shift;
  const Cost mean = divided_up(value_, weights_.charge_factor);
  return std::clamp(mean, -most, most) * (Cost{1} << weights_.shift);
}

Task Multipliers::add_plan(const Shares* shares) {
  KnownPlan plan;
  Set skipped = team_->all_stops();
  const std::vector<Set> sets = shares->best_sets();
  for (int salesman = 0; salesman < team_->salesmen(); ++salesman) {
    const RouteGraph& graph = team_->graphs[team_->types.of(salesman)];
    Table ends(graph.sets(), kNever);
    ends[sets[salesman]] = 0;
    Table completions;
    for (Task task = graph.weigh_completions(shares->weights(), &ends, &completions);
         !task.done();) {
      co_yield task.step();
    }
    for (const int leg : graph.lightest_legs(shares->weights(), completions)) {
      plan.legs.push_back(graph.arcs(leg));
    }
    plan.charges += graph.charges()[sets[salesman]];
    skipped ^= sets[salesman];
  }
  plan.charges += team_->skip_costs[skipped];
  plans_.push_back(std::move(plan));
}

// Returns the least weight of a known plan, less that of the limits, and gives that plan's uses.
Cost Multipliers::weigh(const Weights& weights, Uses& uses) const {
  const auto weight_of = [&](const Arc& arc) { return weights.of_route(arc.cost, arc.uses); };
  Cost least = kNever;
  for (const KnownPlan& plan : plans_) {
    Cost sum = weights.of_charges(plan.charges);
    Uses own;
    for (const std::span<const Arc> arcs : plan.legs) {
      const Arc lightest = std::ranges::min(arcs, {}, weight_of);
      sum += weight_of(lightest);
      own = own + lightest.uses;
    }
    if (sum < least) uses = own;
    least = std::min(least, sum);
  }
  return least - weights.of_route(0, team_->limits);
}

// Between the dearest and the cheapest facility of a leg.
double Multipliers::typical_saving() const {
  std::vector<Cost> savings;
  for (const KnownPlan& plan : plans_) {
    for (const std::span<const Arc> arcs : plan.legs) {
      const Cost saving = (arcs.back().cost - arcs.front().cost) >> weights_.shift;
      if (saving > 0) savings.push_back(saving);
    }
  }
  std::ranges::sort(savings);
  return savings.empty() ? 1 : static_cast<double>(savings[savings.size() / 2]);
}

// Returns them with the bound that they would give if there were no other plans.
std::pair<Weights, Cost> Multipliers::best_for_known_plans() const {
  std::pair<Weights, Cost> best{weights_, -kNever};
  Weights trial = weights_;
  std::array<double, kMostScarceFacilities> point{};
  std::ranges::copy(weights_.multipliers, point.begin());
  double length = typical_saving();
  for (int step = 0; step < kSubgradientSteps; ++step, length *= kStepShrinks) {
    Uses uses;
    if (const Cost value = weigh(trial, uses); value > best.second) best = {trial, value};
    std::array<double, kMostScarceFacilities> slope{};
    double norm = 0;
    for (int facility = 0; facility < team_->scarce; ++facility) {
      const int excess = uses.of(facility) - team_->limits.of(facility);
      slope[facility] = point[facility] > 0 ? excess : std::max(0, excess);
      norm += slope[facility] * slope[facility];
    }
    if (norm == 0) break;
    for (int facility = 0; facility < team_->scarce; ++facility) {
      const double moved = point[facility] + length * slope[facility] / std::sqrt(norm);
      point[facility] = std::clamp(moved, 0.0, std::ldexp(1.0, kBitsOfFigure));
      trial.multipliers[facility] = std::llround(point[facility]);
    }
  }
  return best;
}

}  // namespace lexitour::subsets
