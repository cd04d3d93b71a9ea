// The second half of ruin and recreate: each stop that came out goes back where it adds least.
#include <algorithm>
#include <limits>
#include <utility>

#include "heuristic/moves/ruin_and_recreate.hpp"

namespace lexitour::heuristic {
namespace {

constexpr double kNoPlace = std::numeric_limits<double>::infinity();

constexpr int kRanksToPassOver = 80;
constexpr int kFullNeighboursTried = 2;

// Where order matters, while no place fits.
constexpr int kFurtherNeighboursTried = 16;
constexpr int kRoutesTriedInFull = 2;
constexpr int kMostStopsTriedInFull = 300;

}  // namespace

// An optional city goes in if that is better than to skip it. Or all go in, and the worst out
// again. Gives up, and returns false, when the stops add more than the budget.
bool RuinAndRecreate::recreate(bool all_tried, double budget, Work& work) {
  const Rules& rules = instance_->rules;
  const bool by_leg = instance_->by == CostKind::kLeg;
  const bool ruled = rules.tell_routes_apart();
  for (const int city : removed_) {
    if (solution_->visits(city)) continue;
    if (by_leg && evaluator_->weighs_routes()) solution_->reprice_changes(work);
    const auto [after, delta] = by_leg                          ? best_place_by_leg(city, work)
                                : solution_->depends_on_order() ? best_place_in_order(city, work)
                                : ruled                         ? best_place<true>(city, work)
                                                                : best_place<false>(city, work);
    if (!all_tried && rules.may_skip(city) &&
        delta >= evaluator_->weighted_charges(rules.skip_costs[city]))
      continue;
    if (delta > budget) return false;
    budget -= delta;
    solution_->insert(city, after);
  }
  if (by_leg) solution_->reprice_changes(work);
  if (all_tried) drop_worst_stops(work);
  return true;
}

// Where costs are by leg, the gain is a guess from the first leg's table.
void RuinAndRecreate::drop_worst_stops(Work& work) {
  const Rules& rules = instance_->rules;
  const Solution& solution = *solution_;
  const auto gain_of = [&](int city) {
    if (!solution.visits(city) || !rules.may_skip(city)) return 0.0;
    const int salesman = solution.salesman_of(city);
    const ArcCosts::Table arc_costs = arc_costs_->table(salesman, 0);
    const int from = solution.city_of(solution.previous(city));
    const int to = solution.city_of(solution.next(city));
    const double added = solution.leg_after(solution.previous(city)) + solution.leg_after(city) -
                         (from == to ? 0 : arc_costs.between(from, to));
    const RouteTotals& totals = solution.totals(salesman);
    const Sums stop = rules.resources.at_stop(city);
    const RouteTotals without{totals.cost - added, totals.stops - 1, totals.sums - stop};
    const double gain = evaluator_->insertion_delta(salesman, without, added, city, stop) -
                        evaluator_->weighted_charges(rules.skip_costs[city]);
    if (!solution.depends_on_order()) return gain;
    return gain - order_delta(solution.previous(city), kDepot, solution.next(city));
  };
  while (true) {
    std::pair worst(0.0, kDepot);
    for (const int city : removed_) {
      if (const double gain = gain_of(city); gain > worst.first) worst = {gain, city};
    }
    work += 8 * std::ssize(removed_);
    if (worst.second == kDepot) return;
    solution_->remove(worst.second);
    if (instance_->by == CostKind::kLeg) solution_->reprice_changes(work);
  }
}

int RuinAndRecreate::some_salesman_for(int city) const {
  const Rules& rules = instance_->rules;
  if (rules.territories.in_use()) {
    const std::vector<int>& holders = rules.territories.holders(city);
    if (!holders.empty()) return holders[random_->below(static_cast<int>(holders.size()))];
  }
  return random_->below(instance_->salesmen());
}

// Lists the places beside the nearest stops, in the holes, and at the ends of one route.
// Which of them are open is all but random, so they are sifted without a branch.
template <bool kRuled>
std::span<int> RuinAndRecreate::list_places(int city, Work& work) {
  const Solution& solution = *solution_;
  const Rules& rules = instance_->rules;
  const auto near = neighbours_->of(city);
  places_.resize(std::max(places_.size(), 2 * near.size() + holes_.size() + 3));
  const std::uint64_t listing = ++listing_;
  const bool keeps_counts = parameters_.keeps_counts;
  const bool has_territories = kRuled && rules.territories.in_use();
  const auto owner = [&](int node) { return std::max(0, solution.salesman_of(node)); };
  const auto is_open = [&](int node) {
    const int salesman = owner(node);
    int open = solution.visits(node);
    if (has_territories) open &= static_cast<int>(rules.allows(salesman, city));
    if (keeps_counts)
      open &= static_cast<int>(solution.totals(salesman).stops < instance_->team[salesman].most);
    return open;
  };
  // One place is passed over, so that the same stops do not always go back the same way.
  const int rank = random_->below(kRanksToPassOver);
  const int passed = rank < std::ssize(near) ? near[rank] : city;
  int* const first = places_.data();
  int* end = first;
  const auto list_if = [&](int wanted, int after) {
    std::uint64_t& mark = listed_in_[after];
    const int is_new =
        wanted & static_cast<int>(after != passed) & static_cast<int>(mark != listing);
    mark = std::max(mark, listing * is_new);
    *end = after;
    end += is_new;
  };

  int wanted = parameters_.neighbours_tried;
  int full_wanted = kFullNeighboursTried;
  const Sums stop = kRuled ? rules.resources.at_stop(city) : Sums();
  auto other = near.begin();
  for (; other != near.end() && wanted > 0; ++other) {
    const int open = is_open(*other);
    const int salesman = owner(*other);
    const int full =
        kRuled && evaluator_->is_full_for(salesman, solution.totals(salesman), stop) ? 1 : 0;
    full_wanted -= open & full;
    wanted -= open & ~full;
    const int is_tried = open & (~full | static_cast<int>(full_wanted >= 0));
    list_if(is_tried, *other);
    list_if(is_tried, solution.previous(*other));
  }
  work += 3 * (other - near.begin());
  for (const int hole : holes_) list_if(is_open(hole), hole);
  const int depot = solution.depot_of(some_salesman_for(city));
  const int is_tried = is_open(depot) | static_cast<int>(end == first);
  list_if(is_tried, depot);
  list_if(is_tried, solution.previous(depot));
  return {first, end};
}

template <bool kRuled>
RuinAndRecreate::Place RuinAndRecreate::best_place(int city, Work& work) {
  const std::span<int> places = list_places<kRuled>(city, work);
  const Solution& solution = *solution_;
  const CostEvaluator& evaluator = *evaluator_;
  const bool symmetric = instance_->reversible;
  const Sums stop = kRuled ? instance_->rules.resources.at_stop(city) : Sums();
  Place best{places.front(), kNoPlace};
  for (const int after : places) {
    const int salesman = solution.salesman_of(after);
    ArcCosts::Table arc_costs = arc_costs_->table(salesman, 0);
    if constexpr (!kRuled) arc_costs.repricer = nullptr;
    const int from = solution.city_of(after);
    // The city's own row is likelier to be in the cache.
    const double added =
        (symmetric ? arc_costs.between(city, from) : arc_costs.between(from, city)) +
        arc_costs.between(city, solution.city_of(solution.next(after))) - solution.leg_after(after);
    if (kRuled && added >= 0 &&
        evaluator.adds_at_least(salesman, solution.totals(salesman), added, best.delta))
      continue;
    const double delta =
        evaluator.insertion_delta<kRuled>(salesman, solution.totals(salesman), added, city, stop);
    best.after = delta < best.delta ? after : best.after;
    best.delta = std::min(delta, best.delta);
  }
  work += 8 * std::ssize(places);
  return best;
}

inline void RuinAndRecreate::try_place(PlaceSearch& search, int after, int salesman) {
  if (std::exchange(listed_in_[after], listing_) == listing_) return;
  const Solution& solution = *solution_;
  const ArcCosts::Table arc_costs = arc_costs_->table(salesman, 0);
  const int city = search.city;
  const int from = solution.city_of(after);
  // The city's own row is likelier to be in the cache.
  const bool is_symmetric = instance_->symmetric && from != kDepot;
  const double added =
      (is_symmetric ? arc_costs.between(city, from) : arc_costs.between(from, city)) +
      arc_costs.between(city, solution.city_of(solution.next(after))) - solution.leg_after(after);
  search.work += 10;
  const RouteTotals& totals = solution.totals(salesman);
  if (evaluator_->adds_at_least(salesman, totals, added, search.best.delta)) return;
  const double delta = evaluator_->insertion_delta(salesman, totals, added, city, search.stop);
  // A further stop seldom lowers an excess, so a place that has lost already is not looked into.
  if (delta >= search.best.delta) return;
  const double penalty = std::max(0.0, order_delta(after, city, solution.next(after)));
  if (delta + penalty >= search.best.delta) return;
  search.best = {after, delta + penalty};
  search.fits = penalty == 0 && totals.stops < instance_->team[salesman].most &&
                !evaluator_->is_full_for(salesman, totals, search.stop);
}

void RuinAndRecreate::try_ends(PlaceSearch& search, int salesman) {
  const int depot = solution_->depot_of(salesman);
  try_place(search, depot, salesman);
  try_place(search, solution_->previous(depot), salesman);
}

void RuinAndRecreate::try_whole_route(PlaceSearch& search, int salesman) {
  if (solution_->totals(salesman).stops > kMostStopsTriedInFull) return;
  const int depot = solution_->depot_of(salesman);
  for (int node = solution_->next(depot); node != depot; node = solution_->next(node)) {
    try_place(search, node, salesman);
  }
}

// Where order matters, the nearest places often do not fit. So the search goes on down the list of
// neighbours, and then on to whole routes, until one does.
RuinAndRecreate::Place RuinAndRecreate::best_place_in_order(int city, Work& work) {
  const Solution& solution = *solution_;
  const Rules& rules = instance_->rules;
  PlaceSearch search{city, rules.resources.at_stop(city), {Solution::kNoRoute, kNoPlace}};
  ++listing_;
  const auto near = neighbours_->compatible(city);
  // One place is passed over, so that the same stops do not always go back the same way.
  if (const int rank = random_->below(kRanksToPassOver); rank < std::ssize(near)) {
    listed_in_[near[rank]] = listing_;
  }
  for (const int hole : holes_) {
    if (!solution.visits(hole) || !rules.allows(solution.salesman_of(hole), city)) continue;
    try_place(search, hole, solution.salesman_of(hole));
  }
  for (int wanted = parameters_.neighbours_tried; const int other : near) {
    if (wanted <= (search.fits ? 0 : -kFurtherNeighboursTried)) break;
    work += 2;
    const int salesman = solution.salesman_of(other);
    if (salesman == Solution::kNoRoute || !rules.allows(salesman, city)) continue;
    --wanted;
    try_place(search, other, salesman);
    try_place(search, solution.previous(other), salesman);
  }
  try_ends(search, some_salesman_for(city));
  if (!search.fits) {
    if (const int idle = some_idle_salesman(); idle != kNoSalesman) try_ends(search, idle);
  }
  for (int routes = kRoutesTriedInFull; routes > 0 && !search.fits; --routes) {
    try_whole_route(search, some_salesman_for(city));
  }
  work += search.work;
  return search.best;
}

// What the penalty for order changes by, if a route goes between two of its nodes by way of `via`.
double RuinAndRecreate::order_delta(int from, int via, int to) {
  const int salesman = solution_->salesman_of(from);
  return evaluator_->order_penalty(salesman, solution_->order_excess(from, via, to)) -
         evaluator_->order_penalty(salesman, solution_->totals(salesman).order_excess);
}

// A stop delays all after it, so the routes of the places are walked from their ends.
RuinAndRecreate::Place RuinAndRecreate::best_place_by_leg(int city, Work& work) {
  std::span<int> places = list_places<true>(city, work);
  const Solution& solution = *solution_;
  const ArcCosts& arc_cost = *arc_costs_;
  Place best{places.front(), kNoPlace};
  while (!places.empty()) {
    const int salesman = solution.salesman_of(places.back());
    auto due = std::ranges::remove(places, salesman, [&](int node) {
                 return solution.salesman_of(node);
               }).size();
    places = places.first(places.size() - due);
    double delay = 0;  // what the later legs add by each coming one leg later
    int node = solution.depot_of(salesman);
    for (int leg = solution.totals(salesman).stops; due > 0 && leg >= 0; --leg, work += 7) {
      const int to = solution.city_of(node);
      node = solution.previous(node);
      const int from = solution.city_of(node);
      const double direct = arc_cost(salesman, leg, from, to);
      if (listed_in_[node] == listing_) {
        --due;
        const double added = arc_cost(salesman, leg, from, city) +
                             arc_cost(salesman, leg + 1, city, to) - direct + delay;
        double delta = evaluator_->insertion_delta(salesman, solution.totals(salesman), added, city,
                                                   instance_->rules.resources.at_stop(city));
        if (solution.depends_on_order() && delta < best.delta) {
          delta += std::max(0.0, order_delta(node, city, solution.next(node)));
        }
        if (delta < best.delta) best = {node, delta};
      }
      delay += arc_cost(salesman, leg + 1, from, to) - direct;
    }
  }
  return best;
}

}  // namespace lexitour::heuristic
