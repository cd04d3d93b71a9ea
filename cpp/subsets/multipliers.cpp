#include "subsets/multipliers.hpp"

#include <algorithm>
#include <utility>

namespace lexitour::subsets {
namespace {

constexpr int kMostPasses = 6;
// Another pass must promise more than one of so many parts of what a facility typically saves.
constexpr double kPartsOfSaving = 8;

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

Multipliers::Multipliers(const Team& team) : team_(&team), plans_(team) {
  const Instance& instance = *team.instance;
  weights_ =
      weights_for(instance, true, instance.longest() ? std::max(1, instance.able_salesmen) : 1);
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
    const auto saving =
        static_cast<double>(std::max<Cost>(1, plans_.typical_saving() >> trial.shift));
    Work work = 0;
    const KnownPlans::Proposal next = plans_.best_weights(weights_, saving, work);
    co_yield work;
    if (static_cast<double>(next.value - value_) <= saving / kPartsOfSaving) co_return;
    trial = next.weights;
  }
}

Cost Multipliers::bound() const {
  const Cost most = kLargestSum >> weights_.shift;
  const Cost mean = divided_up(value_, weights_.charge_factor);
  return std::clamp(mean, -most, most) * (Cost{1} << weights_.shift);
}

Task Multipliers::add_plan(const Shares* shares) {
  const std::vector<Set> sets = shares->best_sets();
  std::vector<KnownPlans::Choice> legs;
  for (int salesman = 0; salesman < team_->salesmen(); ++salesman) {
    const RouteGraph& graph = team_->graph_of(salesman);
    Table ends(graph.sets(), kNever);
    ends[sets[salesman]] = 0;
    Table completions;
    for (Task task = graph.weigh_completions(shares->weights(), &ends, &completions);
         !task.done();) {
      co_yield task.step();
    }
    for (const int leg : graph.lightest_legs(shares->weights(), completions)) {
      legs.emplace_back(graph.arcs(leg).begin(), graph.arcs(leg).end());
    }
  }
  plans_.add(sets, std::move(legs));
}

}  // namespace lexitour::subsets
