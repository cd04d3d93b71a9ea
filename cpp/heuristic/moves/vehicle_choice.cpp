// The part of ruin and recreate that hands whole routes to other vehicles of a mixed fleet.
//
// A larger vehicle pays only once it is full, and a smaller one fits only once stops have left. So
// the ruin may force another type on a route, and after the recreation each changed route takes the
// type that suits it best.
#include <algorithm>
#include <array>

#include "heuristic/moves/ruin_and_recreate.hpp"

namespace lexitour::heuristic {
namespace {

// Of all moves.
constexpr double kShareOfOtherVehicles = 0.1;
constexpr double kShareDissolved = 0.03;
// Of the changes of vehicle.
constexpr double kShareOfSwaps = 0.3;    // with one that is in use, though one is idle
constexpr double kShareOfMergers = 0.7;  // where it has room, and so dissolves the nearest route

constexpr int kLongestDissolved = 40;
constexpr int kMostSalesmenAsked = 24;
constexpr int kMostTypesTried = 12;
constexpr int kMostRoutesPaired = 6;
constexpr Work kWorkToMoveStop = 50;
constexpr Work kWorkPerEstimate = 20;

}  // namespace

int RuinAndRecreate::some_idle_of(const Fleet::Type& type) const {
  const int size = static_cast<int>(type.size());
  int at = random_->below(size);
  for (int step = std::min(kMostSalesmenAsked, size); step > 0; --step) {
    if (solution_->totals(type[at]).stops == 0) return type[at];
    at = at + 1 < size ? at + 1 : 0;
  }
  return kNoSalesman;
}

void RuinAndRecreate::exchange_routes(int one, int other, Work& work) {
  const Rules& rules = instance_->rules;
  const std::array pair{one, other};
  for (int side = 0; side < 2; ++side) {
    std::vector<int>& route = handed_over_.at(side);
    route.clear();
    const int depot = solution_->depot_of(pair.at(side));
    while (solution_->next(depot) != depot)
      solution_->remove(route.emplace_back(solution_->next(depot)));
    work += kWorkToMoveStop * std::ssize(route);
  }
  for (int side = 0; side < 2; ++side) {
    const int depot = solution_->depot_of(pair.at(side));
    for (const int city : handed_over_.at(1 - side)) {
      if (rules.allows(pair.at(side), city) || !rules.allows(pair.at(1 - side), city)) {
        solution_->insert(city, solution_->previous(depot));
      } else {
        removed_.push_back(city);
      }
    }
  }
}

// Returns whether it has tried a change, which the ruin is to follow.
bool RuinAndRecreate::reshape_fleet(int centre, Work& work) {
  if (!(fleet_.is_mixed() || parameters_.dissolves_routes) || !solution_->visits(centre))
    return false;
  const double draw = random_->share();
  if (fleet_.is_mixed() && draw < kShareOfOtherVehicles) {
    force_other_vehicle(centre, work);
    return true;
  }
  if (!parameters_.dissolves_routes || draw < 1 - kShareDissolved) return false;
  dissolve_route(solution_->salesman_of(centre));
  return true;
}

// The centre's route goes to another type, idle if possible, and each sheds what it cannot carry.
void RuinAndRecreate::force_other_vehicle(int centre, Work& work) {
  const int salesman = solution_->salesman_of(centre);
  const auto types = fleet_.types_beside(salesman);
  const Fleet::Type& type = types[random_->below(static_cast<int>(types.size()))];
  if (fleet_.are_alike(salesman, type.front())) return;
  int other = some_idle_of(type);
  if (other == kNoSalesman || random_->share() < kShareOfSwaps) {
    other = type[random_->below(static_cast<int>(type.size()))];
  }
  const bool is_idle = solution_->totals(other).stops == 0;
  exchange_routes(salesman, other, work);
  if (is_idle && evaluator_->keeps_limits(other, solution_->totals(other)) &&
      random_->share() < kShareOfMergers) {
    for (const int city : neighbours_->of(centre)) {
      if (!solution_->visits(city) || solution_->salesman_of(city) == other) continue;
      dissolve_route(solution_->salesman_of(city));
      break;
    }
  }
  shed_excess(other, centre);
  shed_excess(salesman, centre);
}

// Takes out a string that begins near the centre, until the sums fit.
void RuinAndRecreate::shed_excess(int salesman, int centre) {
  const int depot = solution_->depot_of(salesman);
  int node = solution_->salesman_of(centre) == salesman ? centre : depot;
  const bool onwards = random_->below(2) == 0;
  while (evaluator_->is_overloaded(salesman, solution_->totals(salesman)) &&
         solution_->totals(salesman).stops > 0) {
    const int next = onwards ? solution_->next(node) : solution_->previous(node);
    if (node != depot) solution_->remove(removed_.emplace_back(node));
    node = next;
  }
}

void RuinAndRecreate::dissolve_route(int salesman) {
  if (solution_->totals(salesman).stops > kLongestDissolved) return;
  const int depot = solution_->depot_of(salesman);
  holes_.push_back(depot);
  while (solution_->next(depot) != depot)
    solution_->remove(removed_.emplace_back(solution_->next(depot)));
}

// What the route of one salesman would cost another of his group. Service makes it a guess.
double RuinAndRecreate::cost_as(int other, int salesman) const {
  const Rules& rules = instance_->rules;
  RouteTotals totals = solution_->totals(salesman);
  if (totals.stops > 0) {
    totals.cost *= rules.salesmen[other].factor / rules.salesmen[salesman].factor;
    totals.charges += rules.charges.fixed(other) - rules.charges.fixed(salesman);
  }
  return evaluator_->penalised_cost(other, totals);
}

// Makes the exchanges only if they may bring the move's `excess` over its threshold below 0.
void RuinAndRecreate::choose_vehicles(double excess, Work& work) {
  exchanges_.clear();
  const auto is_taken = [&](int salesman) {
    return std::ranges::any_of(exchanges_, [&](std::pair<int, int> pair) {
      return pair.first == salesman || pair.second == salesman;
    });
  };
  const auto changes = solution_->changes();
  for (std::size_t at = 0; at < changes.size(); ++at) {
    const int salesman = changes[at].salesman;
    if (solution_->totals(salesman).stops == 0 || is_taken(salesman)) continue;
    const double now = cost_as(salesman, salesman);
    std::pair best(0.0, kNoSalesman);
    const auto consider = [&](int other) {
      if (other == kNoSalesman || !fleet_.can_swap(salesman, other) || is_taken(other)) return;
      work += 3 * kWorkPerEstimate;
      const double change =
          cost_as(other, salesman) + cost_as(salesman, other) - cost_as(other, other) - now;
      if (change < best.first) best = {change, other};
    };
    const auto types = fleet_.types_beside(salesman);
    const int count = static_cast<int>(types.size());
    const int first = count > kMostTypesTried ? random_->below(count - kMostTypesTried + 1) : 0;
    for (const Fleet::Type& type : types.subspan(first, std::min(count, kMostTypesTried))) {
      work += kWorkPerEstimate;
      if (fleet_.are_alike(salesman, type.front())) continue;
      // Most types are out of the question for their price alone.
      if (cost_as(type.front(), salesman) < now) consider(some_idle_of(type));
    }
    for (std::size_t later = at + 1; later < std::min(changes.size(), at + kMostRoutesPaired);
         ++later) {
      consider(changes[later].salesman);
    }
    if (best.second == kNoSalesman) continue;
    excess += best.first;
    exchanges_.emplace_back(salesman, best.second);
  }
  if (excess >= 0) return;
  for (const auto& [one, other] : exchanges_) exchange_routes(one, other, work);
  if (instance_->by == CostKind::kLeg) solution_->reprice_changes(work);
}

}  // namespace lexitour::heuristic
