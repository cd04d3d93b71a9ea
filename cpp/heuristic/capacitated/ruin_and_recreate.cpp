#include "heuristic/capacitated/ruin_and_recreate.hpp"

#include <algorithm>
#include <numeric>
#include <utility>

namespace lexitour::heuristic::capacitated {
namespace {

constexpr int kLongestString = 12;
// Beyond those of the first string. Every ruin takes strings from at least two routes.
constexpr double kMeanFurtherRemoved = 8;
constexpr double kShareSplit = 0.5;
constexpr double kShareLeavingOneMore = 0.9;

// Stops go back in random order, the largest first, the farthest first, or the nearest first.
constexpr double kShareShuffled = 0.3;
constexpr double kShareLargestFirst = 0.45;
constexpr double kShareFarFirst = 0.18;

constexpr int kMeanUsesOfList = 300;

template <class Key>
std::vector<int> ranks_by(int cities, Key key) {
  std::vector<int> order(cities);
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(order, {}, key);
  std::vector<int> ranks(cities);
  for (int rank = 0; rank < cities; ++rank) ranks[order[rank]] = rank;
  return ranks;
}

}  // namespace

RuinAndRecreate::RuinAndRecreate(const Problem& problem, const OverloadPenalty& penalty,
                                 Solution& solution, Random& random)
    : problem_(&problem),
      penalty_(&penalty),
      solution_(&solution),
      random_(&random),
      longest_string_(std::min(kLongestString, 1 + static_cast<int>(problem.vehicle().mean_stops))),
      orders_{ranks_by(problem.cities(), [&](int city) { return -problem.load_at(city); }),
              ranks_by(problem.cities(), [&](int city) { return -problem.leg(kDepot, city); }),
              ranks_by(problem.cities(), [&](int city) { return problem.leg(kDepot, city); })},
      near_(problem.cities()) {}

bool RuinAndRecreate::try_move(int centre, double threshold, Work& work) {
  const double budget = threshold - ruin(centre, work);
  sort_removed();
  work += 40 + 8 * std::ssize(removed_);
  if (!recreate(budget, work)) {
    solution_->drop_drafts();
    return false;
  }
  solution_->keep_drafts(work);
  return true;
}

void RuinAndRecreate::forget_near_routes() {
  for (NearRoutes& near : near_) near.uses_left = 0;
}

double RuinAndRecreate::ruin(int centre, Work& work) {
  const double spread = 4 * kMeanFurtherRemoved / (1 + longest_string_) - 1;
  int strings = 1 + static_cast<int>(random_->share() * spread);
  removed_.clear();
  double change = remove_string(centre, work);
  for (const int city : problem_->neighbours(centre)) {
    if (solution_->has_draft(solution_->stop(city).salesman)) continue;
    change += remove_string(city, work);
    if (--strings == 0) break;
  }
  return change;
}

// Some strings leave stops in their middle, and often so many that they span most of the route.
double RuinAndRecreate::remove_string(int city, Work& work) {
  const Solution::Stop& stop = solution_->stop(city);
  const Route& route = solution_->route(stop.salesman);
  const int stops = route.stops();
  const int taken = 1 + random_->below(std::min(longest_string_, stops));
  int left = 0;
  if (taken > 1 && taken < stops && random_->share() < kShareSplit) {
    left = 1;
    while (taken + left < stops && random_->share() < kShareLeavingOneMore) ++left;
  }
  const int span = taken + left;
  const int earliest = std::max(1, stop.rank - span + 1);
  const int first = earliest + random_->below(std::min(stop.rank, stops - span + 1) - earliest + 1);
  const int first_left = first + 1 + random_->below(taken - 1);

  Route& draft = solution_->begin_draft(stop.salesman);
  draft.visits.resize(stops - taken + 2);
  const auto at = [&](int rank) { return route.visits.begin() + rank; };
  auto end = std::copy(at(0), at(first), draft.visits.begin());
  end = std::copy(at(first_left), at(first_left + left), end);
  std::copy(at(first + span), route.visits.end(), end);
  for (int rank = first; rank < first + taken; ++rank) {
    removed_.push_back(at(rank < first_left ? rank : rank + left)->city);
  }
  draft.measure(*problem_);
  work += 40 + stops;
  return static_cast<double>(draft.length - route.length) + penalty_->of(draft.load) -
         penalty_->of(route.load);
}

// To count the smaller keys takes no branch, which beats a usual sort on so few.
void RuinAndRecreate::sort_removed() {
  const double draw = random_->share() - kShareShuffled;
  if (draw < 0) return random_->shuffle(removed_);
  const int order = static_cast<int>(draw > kShareLargestFirst) +
                    static_cast<int>(draw > kShareLargestFirst + kShareFarFirst);
  unsorted_ = removed_;
  keys_.clear();
  for (const int city : unsorted_) keys_.push_back(orders_[order][city]);
  for (const int city : unsorted_) {
    int smaller = 0;
    for (const int key : keys_) smaller += key < orders_[order][city] ? 1 : 0;
    removed_[smaller] = city;
  }
}

// Gives up, and returns false, when the stops add more than the budget.
bool RuinAndRecreate::recreate(double budget, Work& work) {
  for (const int city : removed_) {
    const auto [delta, salesman, after] = best_insertion(city, budget, work);
    if (salesman == kNoSalesman) return false;
    if (!solution_->has_draft(salesman))
      solution_->begin_draft(salesman) = solution_->route(salesman);
    solution_->draft(salesman).insert(*problem_, city, after);
    budget -= delta;
  }
  return true;
}

// Most routes are too full for the city, and their penalty alone rules them out.
RuinAndRecreate::Insertion RuinAndRecreate::best_insertion(int city, double budget, Work& work) {
  const Problem& problem = *problem_;
  const Load load = problem.load_at(city);
  Insertion best{budget};
  Work steps = 0;
  const auto try_route = [&](int salesman, const Route& route, Length likely) {
    const double penalty = penalty_->of(route.load + load) - penalty_->of(route.load);
    if (penalty + likely >= best.delta || route.stops() == problem.vehicle().most_stops)
      return likely;
    const auto [after, added] = route.cheapest_place(problem, city);
    steps += 12 + route.stops();
    if (penalty + added < best.delta) best = {penalty + added, salesman, after};
    return added;
  };
  for (const int salesman : solution_->drafted())
    try_route(salesman, solution_->draft(salesman), 0);

  NearRoutes& near = near_[city];
  if (--near.uses_left < 0) list_near_routes(city, work);
  for (auto& [added, salesman] : std::span(near.routes).first(near.count)) {
    if (added >= best.delta) break;
    if (!solution_->has_draft(salesman))
      added = try_route(salesman, solution_->route(salesman), added);
  }

  const int idle = solution_->idle_salesman();
  const Length trip = problem.legs_to(city)[kDepot] + problem.legs_from(city)[kDepot];
  if (trip < best.delta && idle != kNoSalesman && !solution_->has_draft(idle))
    best = {static_cast<double>(trip), idle};
  work += 20 + steps;
  return best;
}

void RuinAndRecreate::list_near_routes(int city, Work& work) {
  ranking_.clear();
  for (int salesman = 0; salesman < problem_->salesmen(); ++salesman) {
    const Route& route = solution_->route(salesman);
    if (route.stops() == 0 || salesman == solution_->stop(city).salesman) continue;
    ranking_.push_back({route.cheapest_place(*problem_, city).added, salesman});
  }
  NearRoutes& near = near_[city];
  const auto key = [](NearRoute route) { return std::pair(route.added, route.salesman); };
  const auto end = std::ranges::partial_sort_copy(ranking_, near.routes, {}, key, key).out;
  near.count = static_cast<int>(end - near.routes.begin());
  near.uses_left = kMeanUsesOfList / 2 + random_->below(kMeanUsesOfList);
  work += problem_->cities() + problem_->salesmen() + 30 * std::ssize(ranking_);
}

}  // namespace lexitour::heuristic::capacitated
