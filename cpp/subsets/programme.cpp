#include "subsets/programme.hpp"

#include <algorithm>
#include <cmath>
#include <type_traits>
#include <utility>

#include "subsets/cutoffs.hpp"
#include "subsets/partitioning.hpp"

namespace lexitour::subsets {
namespace {

// They keep the tables within about 200 MB, and the search for a partition shallow.
constexpr Work kMostStates = 1 << 23;
constexpr Work kMostSetsOfTeam = 1 << 20;
constexpr int kMostSalesmen = 200;

// The first cutoff is above the bound by this share of a typical difference between two legs.
constexpr double kFirstRise = 0.5;
// A round that fills one of so many parts may have overshot the optimum by far. It is given up for
// one with a lower cutoff, and from then on all the memory may be used.
constexpr std::size_t kPartsOfMemory = 3;

}  // namespace

bool Programme::suits(const Instance& instance) {
  if (instance.cities - 1 > kMostStops || instance.salesmen() > kMostSalesmen) return false;
  const Work sets = only(instance.cities);
  const bool knows_rules = instance.rules.resources.all_of([]<class R>(const R& own) {
    return !own.is_relaxed() || R::kJudgesSets || std::is_same_v<R, TimeResource>;
  });
  return knows_rules && sets * instance.salesmen() <= kMostSetsOfTeam &&
         sets * instance.cities / 2 * alike_in_all(instance).size() <= kMostStates &&
         std::ssize(scarce_facilities(instance)) <= kMostScarceFacilities;
}

Work Programme::estimated_work(const Instance& instance) {
  const int stops = instance.cities - 1;
  const Work legs = Work{only(instance.cities)} * stops * stops / 4;
  const Work work_of_leg = order_matters(instance.rules.resources) ? 20 : 4;
  return alike_in_all(instance).size() * legs * work_of_leg +
         (instance.salesmen() - 1) * convolution_work(stops);
}

Programme::Programme(const Instance& instance, Incumbent& incumbent, std::size_t most_bytes)
    : incumbent_(&incumbent),
      most_bytes_(most_bytes),
      ceiling_(instance.ceiling()),
      team_(instance),
      task_(run()) {}

Task Programme::run() {
  for (Task task = relax(); !task.done();) co_yield task.step();
  Cutoffs cutoffs(bound_, first_rise());
  std::size_t bytes = most_bytes_ / kPartsOfMemory;
  while (bound_ < upper_bound()) {
    Round round{cutoffs.next(bound_, upper_bound()), bytes};
    for (Task task = search(&round); !task.done();) co_yield task.step();
    if (round.is_complete) {
      // The incumbent has the last word. If it has refused the plan, only the bound stands.
      if (bound_ < round.cutoff) co_return;
      cutoffs.learn(round.cutoff, round.labels);
    } else {
      if (std::exchange(bytes, most_bytes_) == most_bytes_) co_return;
      cutoffs.retreat(bound_, round.cutoff);
    }
  }
}

Task Programme::relax() {
  for (RouteGraph& graph : team_.graphs) {
    for (Task task = graph.build(); !task.done();) co_yield task.step();
  }
  const std::vector<RouteList> lists = relaxed_routes();
  Partitioning partitioning(team_, lists, {});
  for (Task task = partitioning.solve(bound_, upper_bound()); !task.done();) co_yield task.step();
  bound_ = partitioning.cost();
  if (team_.scarce == 0 || bound_ >= upper_bound()) co_return;
  const Cost cutoff = upper_bound();
  Multipliers& multipliers = multipliers_.emplace(team_);
  const Cost cap = cap_for(cutoff, team_.instance->rules.least_skip_sum);
  for (Task task = multipliers.tune(cap); !task.done();) co_yield task.step();
  bound_ = std::clamp(multipliers.bound(), bound_, cutoff);
}

// The most that a route may cost in a plan below the cutoff.
Cost Programme::cap_for(Cost cutoff, Cost least_charges) const {
  return team_.instance->longest() ? cutoff - 1 - least_charges : kUnbounded;
}

std::vector<RouteList> Programme::relaxed_routes() const {
  std::vector<RouteList> lists;
  for (const RouteGraph& graph : team_.graphs) {
    RouteList& list = lists.emplace_back(graph.sets());
    for (Set set = 0; set < graph.sets(); ++set) {
      const Cost cost = graph.costs()[set];
      if (!is_never(cost)) list.add(set, {cost, {}, RouteList::kNoStep});
    }
  }
  return lists;
}

double Programme::first_rise() const {
  if (team_.scarce == 0 && !order_matters(team_.instance->rules.resources)) return 1;
  Table legs;
  for (const RouteGraph& graph : team_.graphs) {
    std::ranges::remove_copy_if(graph.leg_weights({}), std::back_inserter(legs), is_never);
  }
  std::ranges::sort(legs);
  const Cost spread = legs[legs.size() / 2] - legs[legs.size() / 4];
  return std::max(1.0, kFirstRise * static_cast<double>(spread));
}

// A lower cap may raise the least charges, which lowers the cap again.
Task Programme::weigh_the_rests(Cost cutoff) {
  const bool is_longest = team_.instance->longest();
  if (cap_ && !is_longest) co_return;
  std::vector<Table> costs;
  costs.reserve(team_.graphs.size());
  for (const RouteGraph& graph : team_.graphs) {
    costs.push_back(is_longest ? Table(graph.sets(), 0) : graph.costs());
  }
  std::optional<Shares> shares;
  Cost cap = cap_for(cutoff, team_.instance->rules.least_skip_sum);
  do {
    cap_ = cap;
    shares.emplace(team_, team_.additive_part(), within_cap(team_, costs, cap));
    for (Task task = shares->build(); !task.done();) co_yield task.step();
    if (!is_never(shares->least())) cap = cap_for(cutoff, shares->least());
  } while (cap < cap_);
  for (Task task = shares->weigh_the_rest(&rests_); !task.done();) co_yield task.step();
  if (!multipliers_) co_return;
  shares.emplace(team_, multipliers_->weights(), within_cap(team_, multipliers_->routes(), cap));
  for (Task task = shares->build(); !task.done();) co_yield task.step();
  for (Task task = shares->weigh_the_rest(&weighted_rests_); !task.done();) co_yield task.step();
}

std::vector<RouteBound> Programme::bounds_on_routes(int type, Cost cutoff) const {
  const RouteGraph& graph = team_.graphs[type];
  std::vector<RouteBound> bounds{{Weights(), rests_[type], cutoff - 1}};
  if (multipliers_) {
    const Weights& weights = multipliers_->weights();
    bounds.push_back({weights, weighted_rests_[type], weights.most_for(cutoff - 1, team_.limits)});
  }
  // A route keeps its limit exactly if it stays below the cutoff with this much added.
  const Cost limit = std::min(team_.instance->cost_limit(graph.salesman()), cap_.value_or(0));
  const Cost for_limit = cutoff - 1 - std::clamp(limit, -kLargestSum, kLargestSum);
  for (Set set = 0; set < graph.sets(); ++set) {
    Cost& end = bounds.front().ends[set];
    end = std::max(end, for_limit);
    const bool is_too_heavy =
        multipliers_ &&
        multipliers_->routes()[type][set] + bounds.back().ends[set] > bounds.back().most;
    if (!is_too_heavy && graph.costs()[set] + end < cutoff) continue;
    for (RouteBound& bound : bounds) bound.ends[set] = kNever;
  }
  return bounds;
}

Task Programme::search(Round* round) {
  const Cost cutoff = round->cutoff;
  for (Task task = weigh_the_rests(cutoff); !task.done();) co_yield task.step();
  std::vector<RouteList> lists;
  std::size_t bytes_left = round->most_bytes;
  for (const RouteGraph& graph : team_.graphs) {
    Listing listing{&graph, team_.limits, bounds_on_routes(std::ssize(lists), cutoff), bytes_left,
                    RouteList(graph.sets())};
    for (Task task = list_routes(&listing); !task.done();) co_yield task.step();
    if (!listing.is_complete) co_return;
    bytes_left -= listing.routes.bytes();
    round->labels += listing.routes.steps();
    lists.push_back(std::move(listing.routes));
  }
  Partitioning partitioning(team_, lists, multipliers_ ? multipliers_->weights() : Weights());
  for (Task task = partitioning.solve(bound_, cutoff); !task.done();) co_yield task.step();
  bound_ = std::max(bound_, partitioning.cost());
  round->is_complete = true;
  if (partitioning.best().empty()) co_return;
  Plan plan = Plan::empty(*team_.instance);
  for (int salesman = 0; salesman < team_.salesmen(); ++salesman) {
    lists[team_.types.of(salesman)].add_to_plan(partitioning.best()[salesman], salesman, plan);
  }
  incumbent_->offer(plan);
}

}  // namespace lexitour::subsets
