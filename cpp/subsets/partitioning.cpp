#include "subsets/partitioning.hpp"

#include <algorithm>
#include <ranges>
#include <tuple>
#include <utility>

namespace lexitour::subsets {
namespace {

// Beyond so many, the search remembers no further states.
constexpr std::size_t kMostVisits = 2'000'000;
constexpr std::size_t kMostBounds = 10;
// Whole multipliers are then fine enough even beside a charge of 1.
constexpr Cost kFinerThanCharges = 256;
constexpr Work kWorkOfVisit = 40;
constexpr Work kWorkOfBound = 5;

}  // namespace

Partitioning::Partitioning(const Team& team, std::span<const RouteList> lists,
                           const Weights& lagrangian)
    : team_(&team),
      lists_(lists),
      is_longest_(team.instance->longest()),
      tuned_(is_longest_ ? weights_for(*team.instance, false, kFinerThanCharges) : lagrangian),
      plans_(team),
      work_of_bound_(team.salesmen() * convolution_work(team.instance->cities - 1)),
      chosen_(team.salesmen()) {
  for (const RouteList& list : lists) {
    has_uses_ |= std::ranges::any_of(list.all(), [](Route own) { return own.uses.bytes() != 0; });
  }
}

Task Partitioning::solve(Cost floor, Cost cutoff) {
  cutoff_ = cutoff;
  return is_longest_ ? search_caps(floor) : minimise_sum(kUnbounded, cutoff);
}

Cost Partitioning::least_longest() const {
  Cost longest = -kLargestSum;
  for (const RouteList& list : lists_) {
    Cost least = kLargestSum;
    for (const Route& route : list.all()) least = std::min(least, route.cost);
    longest = std::max(longest, least);
  }
  return longest;
}

Task Partitioning::search_caps(Cost floor) {
  struct Caps {
    Cost low;
    Cost high;
    Cost least_sum;
  };
  const Rules& rules = team_->instance->rules;
  const bool has_charges = rules.has_skips() || rules.charges.in_use();
  const Cost lowest = has_charges ? least_longest() : std::max(floor, least_longest());
  std::vector<Caps> ranges{{lowest, kUnbounded, rules.least_skip_sum}};
  while (!ranges.empty() && cutoff_ > floor) {
    auto [low, high, least_sum] = ranges.back();
    ranges.pop_back();
    high = std::min(high, cutoff_ - 1 - least_sum);
    if (high < low) continue;
    const Cost budget = cutoff_ - low;
    for (Task task = minimise_sum(high, budget); !task.done();) co_yield task.step();
    if (budget_ >= budget) continue;
    high = std::min(longest_ - 1, cutoff_ - 1 - budget_);
    const Cost middle = low + (high - low) / 2;
    if (high > low) ranges.push_back({middle + 1, high, budget_});
    if (high >= low) ranges.push_back({low, middle, budget_});
  }
}

// Afterwards `budget_` is the least sum, if that is below the given budget.
Task Partitioning::minimise_sum(Cost cap, Cost budget) {
  cap_ = cap;
  budget_ = budget;
  bounds_.clear();
  visits_.clear();
  visit_count_ = 0;
  plans_ = KnownPlans(*team_);
  for (Task task = add_bound(team_->additive_part()); !task.done();) co_yield task.step();
  if (bounds_.front().least() >= budget) co_return;
  if (!has_uses_) budget_ = bounds_.front().least() + 1;

  // A further bound is worked out once the search has taken as long as that will.
  Work searched = 0;
  for (Task search = branch(0, team_->all_stops(), {}); !search.done();) {
    const Work work = search.step();
    co_yield work;
    searched += work;
    if (!has_uses_ || searched <= work_of_bound_ || bounds_.size() == kMostBounds) continue;
    searched = 0;
    for (Task task = add_bound(next_weights()); !task.done();) {
      co_yield task.step();
    }
    if (bounds_.back().least() > room(bounds_.back(), {})) break;
  }
  co_yield std::exchange(work_, 0);
}

// First come the multipliers that served last time, and then the best for the plans of the bounds.
Weights Partitioning::next_weights() {
  const Shares& last = bounds_.back();
  const std::vector<Set> sets = last.best_sets();
  std::vector<KnownPlans::Choice> choices(sets.size());
  for (int salesman = 0; salesman < team_->salesmen(); ++salesman) {
    for (const Route& route : lists_[team_->types.of(salesman)].of(sets[salesman])) {
      if (route.cost <= cap_) choices[salesman].push_back({route.cost, route.uses, 0});
    }
  }
  plans_.add(sets, std::move(choices));
  if (bounds_.size() == 1 && tuned_.of_route(0, team_->limits) > 0) return tuned_;
  const Cost gap = std::max<Cost>(1, tuned_.of_charges(budget_ - bounds_.front().least()));
  return tuned_ = plans_.best_weights(tuned_, static_cast<double>(gap) / 4, work_).weights;
}

Task Partitioning::add_bound(Weights weights) {
  std::vector<Table> routes;
  for (const RouteList& list : lists_) {
    Table& least = routes.emplace_back(team_->all_stops() + 1, kNever);
    for (Set set = 0; set < least.size(); ++set) {
      for (const Route& route : list.of(set)) {
        if (route.cost > cap_) break;
        least[set] = std::min(least[set], weights.of_route(route.cost, route.uses));
      }
    }
    co_yield 2 * (std::ssize(least) + std::ssize(list.all()));
  }
  Shares& bound = bounds_.emplace_back(*team_, weights, std::move(routes));
  for (Task task = bound.build(); !task.done();) co_yield task.step();
}

// The most that the rest of a plan may weigh.
Cost Partitioning::room(const Shares& bound, const Totals& totals) const {
  const Weights& weights = bound.weights();
  const Cost most = weights.most_for(budget_ - 1, team_->limits);
  const Cost used =
      weights.of_route(totals.travel, totals.uses) + weights.of_charges(totals.charges);
  return std::min(most - used, kLargestSum);
}

// The sets that every bound allows the salesman, with the most promising first.
std::vector<Set> Partitioning::sets_for(int salesman, Set left, const Totals& totals) {
  std::vector<Set> sets;
  const Shares& first = bounds_.front();
  const Cost first_room = room(first, totals);
  for (Set own = left;; own = (own - 1) & left) {
    if (first.with(salesman, left, own) <= first_room) sets.push_back(own);
    if (own == 0) break;
  }
  work_ += kWorkOfVisit + (Work{1} << size_of(left));
  for (const Shares& bound : bounds_ | std::views::drop(1)) {
    const Cost most = room(bound, totals);
    work_ += kWorkOfBound + 2 * std::ssize(sets);
    std::erase_if(sets, [&](Set own) { return bound.with(salesman, left, own) > most; });
  }
  work_ += kWorkOfVisit * std::ssize(sets) / 2;
  std::ranges::sort(sets, {}, [&](Set own) {
    return std::tuple(first.with(salesman, left, own), bounds_.back().with(salesman, left, own),
                      own);
  });
  return sets;
}

// Uses count as no fewer than those with which the later routes cannot pass a limit.
Uses Partitioning::uses_that_matter(int salesman, Set left, Uses uses) const {
  const int legs = size_of(left) + std::min(size_of(left), team_->salesmen() - 1 - salesman);
  Uses raised;
  for (int facility = 0; facility < team_->scarce; ++facility) {
    raised =
        raised + Uses(facility, std::max(uses.of(facility), team_->limits.of(facility) - legs));
  }
  return raised;
}

// After this salesman's route. If so, the visit is remembered.
bool Partitioning::is_promising(int salesman, Set left, const Totals& totals) {
  work_ += 2;
  const auto allows = [&](const Shares& bound) {
    work_ += kWorkOfBound;
    return bound.after(salesman, left) <= room(bound, totals);
  };
  if (!totals.uses.is_within(team_->limits) || !std::ranges::all_of(bounds_, allows)) return false;
  const std::uint64_t key = static_cast<std::uint64_t>(salesman) << kMostStops | left;
  const Visit visit{sum_of(totals), uses_that_matter(salesman, left, totals.uses)};
  work_ += kWorkOfVisit;
  if (const auto known = visits_.find(key); known != visits_.end()) {
    work_ += std::ssize(known->second);
    const auto dominates = [&](const Visit& earlier) {
      return earlier.sum <= visit.sum && earlier.uses.is_within(visit.uses);
    };
    if (std::ranges::any_of(known->second, dominates)) return false;
  }
  if (visit_count_++ < kMostVisits) visits_[key].push_back(visit);
  return true;
}

Task Partitioning::branch(int salesman, Set left, Totals totals) {
  if (salesman == team_->salesmen()) {
    record(left, totals);
    co_return;
  }
  const int type = team_->types.of(salesman);
  for (const Set own : sets_for(salesman, left, totals)) {
    if (bounds_.front().with(salesman, left, own) > room(bounds_.front(), totals)) break;
    const Cost charges = totals.charges + team_->graphs[type].charges()[own];
    const std::span<const Route> routes = lists_[type].of(own);
    for (std::size_t at = 0; at < routes.size(); ++at) {
      // Where cost is only capped, the dearer routes are the better ones, as they use less.
      const Route& route = routes[is_longest_ ? routes.size() - 1 - at : at];
      const Totals more{totals.travel + route.cost, charges, totals.uses + route.uses};
      if (route.cost > cap_ || !is_promising(salesman, left ^ own, more)) continue;
      chosen_[salesman] = route;
      for (Task task = branch(salesman + 1, left ^ own, more); !task.done();) co_yield task.step();
      if (budget_ <= bounds_.front().least()) co_return;
    }
    if (work_ > std::min(kWorkInStep, work_of_bound_)) co_yield std::exchange(work_, 0);
  }
}

void Partitioning::record(Set skipped, Totals totals) {
  totals.charges += team_->skip_costs[skipped];
  budget_ = sum_of(totals);
  longest_ = std::ranges::max(chosen_, {}, &Route::cost).cost;
  if (const Cost cost = budget_ + (is_longest_ ? longest_ : 0); cost < cutoff_) {
    cutoff_ = cost;
    best_ = chosen_;
  }
}

}  // namespace lexitour::subsets
