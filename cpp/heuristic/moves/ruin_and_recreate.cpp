#include "heuristic/moves/ruin_and_recreate.hpp"

#include <algorithm>
#include <array>
#include <limits>
#include <utility>

namespace lexitour::heuristic {
namespace {

constexpr double kInfinity = std::numeric_limits<double>::infinity();

constexpr int kMeanRemoved = 10;
constexpr double kShareSplit = 0.3;
constexpr int kMostLeftInString = 4;
// Of ruins that take strings from the stops that could come next, rather than from the nearest.
constexpr double kShareRuinedInOrder = 0.5;

// Stops go back in random order, the farthest from the depot first, or the nearest first.
constexpr double kShareShuffled = 0.6;
constexpr double kShareFarFirst = 0.27;
constexpr double kShareLargestFirst = 0.3;  // where stops take room, before those

constexpr double kShareOfRouteSwaps = 0.02;
constexpr double kShareOfRouteSwapsInOrder = 0.15;
constexpr double kSlackOfSwapInOrder = 100;  // in detours, which the recreation may win back

constexpr int kMostGathered = 16;
constexpr double kShareGatheredElsewhere = 0.15;
// A whole cluster may be worth its trip, or not, while no few of its cities show it.
constexpr double kShareOfClusters = 0.02;
constexpr int kLargestCluster = 64;
constexpr double kShareOfNewRoutes = 0.15;
constexpr int kMostSalesmenAsked = 32;
constexpr double kShareAllTried = 0.9;

}  // namespace

bool RuinAndRecreate::try_move(int centre, double threshold, Work& work) {
  const Cost skip_sum = solution_->skip_sum();
  removed_.clear();
  holes_.clear();
  const bool optional = instance_->rules.has_skips();
  const int idle =
      optional && random_->share() < kShareOfNewRoutes ? some_idle_salesman() : kNoSalesman;
  const bool goes_out = idle != kNoSalesman;
  if (optional)
    gather_skipped(
        centre, goes_out || random_->share() < kShareOfClusters ? kLargestCluster : kMostGathered);
  // A route seldom fits another's shift as it is.
  if (reshape_fleet(centre, work) || !swap_routes(centre, work) || solution_->depends_on_order())
    ruin(centre);
  sort_removed();
  if (goes_out) send_out(idle);
  const double budget = may_give_up() ? threshold - cost_change(skip_sum) : kInfinity;
  const bool all_tried = optional && (goes_out || random_->share() < kShareAllTried);
  double change = recreate(all_tried, budget, work) ? cost_change(skip_sum) : kInfinity;
  if (fleet_.is_mixed() && change < kInfinity) {
    choose_vehicles(change - threshold, work);
    change = cost_change(skip_sum);
  }
  if (change < threshold && solution_->depends_on_order()) {
    solution_->judge_changes();
    change = cost_change(skip_sum);
  }
  work += 150 + 70 * std::ssize(removed_);
  if (change >= threshold) {
    solution_->undo();
    return false;
  }
  solution_->keep();
  return change != 0;
}

// Whether a move is lost once its cost has passed the threshold, as no further stop will lower it.
// That pays to know only where places take long to price, or where nearly all moves are lost.
bool RuinAndRecreate::may_give_up() const {
  if (!(solution_->depends_on_order() || parameters_.gives_up_early) ||
      instance_->rules.has_skips() || instance_->by == CostKind::kLeg || fleet_.is_mixed())
    return false;
  return std::ranges::none_of(solution_->changes(), [&](const Solution::Change& change) {
    return evaluator_->lacks_stops(change.salesman, solution_->totals(change.salesman));
  });
}

void RuinAndRecreate::insert_all(std::span<const int> cities, Work& work) {
  holes_.clear();
  for (const int city : cities) {
    removed_.assign(1, city);
    recreate(false, kInfinity, work);
    solution_->judge_changes();
    solution_->keep();
  }
}

double RuinAndRecreate::cost_change(Cost skip_sum_before) const {
  double change = evaluator_->weighted_charges(solution_->skip_sum() - skip_sum_before);
  for (const auto& [salesman, before] : solution_->changes()) {
    change += evaluator_->penalised_cost(salesman, solution_->totals(salesman)) -
              evaluator_->penalised_cost(salesman, before);
  }
  return change;
}

void RuinAndRecreate::gather_skipped(int centre, int most) {
  if (random_->share() < kShareGatheredElsewhere)
    centre = 1 + random_->below(instance_->cities - 1);
  const int wanted = 1 + random_->below(most);
  if (!solution_->visits(centre)) removed_.push_back(centre);
  for (const int city : neighbours_->of(centre)) {
    if (std::ssize(removed_) == wanted) break;
    if (!solution_->visits(city)) removed_.push_back(city);
  }
}

// Two salesmen swap routes if that suits their limits. The stops that they may not make come out.
bool RuinAndRecreate::swap_routes(int centre, Work& work) {
  const Rules& rules = instance_->rules;
  const bool in_order = solution_->depends_on_order();
  const bool may_suit = in_order || (rules.territories.in_use() && rules.resources.in_use());
  if (!may_suit || !solution_->visits(centre)) return false;
  if (random_->share() >= (in_order ? kShareOfRouteSwapsInOrder : kShareOfRouteSwaps)) return false;
  const std::array pair{solution_->salesman_of(centre), random_->below(instance_->salesmen())};
  if (in_order && instance_->types.by_resources.alike(pair[0], pair[1])) return false;
  const auto cost = [&](int owner, int route) {
    RouteTotals totals = solution_->totals(pair[route]);
    if (in_order && owner != route) {
      const std::span cities(solution_->indexed(pair[route], work).cities);
      totals = evaluator_->totals_of(pair[owner], cities.subspan(1, totals.stops));
      work += 10 * std::ssize(cities);
    }
    return evaluator_->penalised_cost(pair[owner], totals);
  };
  const double slack = (in_order ? kSlackOfSwapInOrder : -1) * neighbours_->typical_detour();
  if (cost(0, 1) + cost(1, 0) >= cost(0, 0) + cost(1, 1) + slack) return false;
  exchange_routes(pair[0], pair[1], work);
  return true;
}

void RuinAndRecreate::ruin(int centre) {
  const bool cluster = instance_->rules.has_skips() && random_->share() < kShareOfClusters;
  const int longest = parameters_.longest_string;
  const double spread = std::max(2.0, 4.0 * kMeanRemoved / (1 + longest) - 1);
  int strings = static_cast<int>(parameters_.further_strings + random_->share() * spread);
  const bool one_a_route = random_->share() < parameters_.share_one_a_route;
  if (solution_->visits(centre)) remove_string(centre, cluster ? kLargestCluster : longest);
  const bool in_order = solution_->depends_on_order() && random_->share() < kShareRuinedInOrder;
  for (const int city : in_order ? neighbours_->compatible(centre) : neighbours_->of(centre)) {
    if (strings == 0) break;
    const int salesman = solution_->salesman_of(city);
    if (salesman == Solution::kNoRoute) continue;
    if (one_a_route &&
        std::ranges::count(solution_->changes(), salesman, &Solution::Change::salesman) > 0)
      continue;
    remove_string(city, longest);
    --strings;
  }
}

// Some strings leave a few stops in their middle.
void RuinAndRecreate::remove_string(int city, int longest) {
  const int depot = solution_->depot_of(solution_->salesman_of(city));
  const int length = 1 + random_->below(longest);
  const int left = random_->share() < kShareSplit ? 1 + random_->below(kMostLeftInString) : 0;
  const int first_left = 1 + random_->below(length);
  for (int back = random_->below(length + left); back > 0 && solution_->previous(city) != depot;
       --back) {
    city = solution_->previous(city);
  }
  holes_.push_back(solution_->previous(city));
  for (int at = 0; at < length + left && city != depot; ++at) {
    const int next = solution_->next(city);
    if (at < first_left || at >= first_left + left) {
      solution_->remove(city);
      removed_.push_back(city);
    }
    city = next;
  }
}

int RuinAndRecreate::some_idle_salesman() const {
  const int first = random_->below(instance_->salesmen());
  for (int step = 0; step < std::min(kMostSalesmenAsked, instance_->salesmen()); ++step) {
    const int salesman = (first + step) % instance_->salesmen();
    if (solution_->totals(salesman).stops == 0) return salesman;
  }
  return kNoSalesman;
}

// No single optional city pays for a new route, so its first stop is forced.
void RuinAndRecreate::send_out(int salesman) {
  if (removed_.empty() || !instance_->rules.allows(salesman, removed_.front())) return;
  solution_->insert(removed_.front(), solution_->depot_of(salesman));
}

void RuinAndRecreate::sort_removed() {
  const Rules& rules = instance_->rules;
  if (!instance_->packings.empty() && random_->share() < kShareLargestFirst) {
    const auto& sizes = instance_->packings.front().sizes;
    std::ranges::sort(removed_, {}, [&](int city) { return std::pair(-sizes[city], city); });
    return;
  }
  const double draw = random_->share();
  if (draw < kShareShuffled || holes_.empty()) return random_->shuffle(removed_);
  const Cost sign = draw < kShareShuffled + kShareFarFirst ? -1 : 1;
  const int base = rules.salesmen[solution_->changes().front().salesman].base();
  const ArcCosts::Table arc_costs = arc_costs_->table(0, 0);
  std::ranges::sort(removed_, {},
                    [&](int city) { return std::pair(sign * arc_costs.entry(base, city), city); });
}

}  // namespace lexitour::heuristic
