#include "subsets/partitioning.hpp"

#include <algorithm>
#include <utility>

namespace lexitour::subsets {
namespace {

// Beyond so many, the search remembers no further states.
constexpr std::size_t kMostVisits = 2'000'000;
constexpr Work kWorkOfVisit = 40;
constexpr Set kNoSet = ~Set{0};

// The next lower subset, or kNoSet after the empty one.
Set subset_after(Set subset, Set set) { return subset == 0 ? kNoSet : (subset - 1) & set; }

}  // namespace

Partitioning::Partitioning(const Team& team, std::span<const RouteList> lists,
                           std::vector<Weights> spare_weights)
    : team_(&team),
      lists_(lists),
      spare_weights_(std::move(spare_weights)),
      is_longest_(team.instance->longest()),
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
  for (Task task = add_bound(team_->additive_part()); !task.done();) co_yield task.step();
  if (bounds_.front().least() >= budget) co_return;
  if (!has_uses_) budget_ = bounds_.front().least() + 1;

  // A further bound is worked out once the search has taken as long as that will.
  const Work work_of_bound = team_->salesmen() * convolution_work(team_->instance->cities - 1);
  Work searched = 0;
  for (Task search = branch(0, team_->all_stops(), {}); !search.done();) {
    const Work work = search.step();
    co_yield work;
    searched += work;
    if (searched <= work_of_bound || bounds_.size() > spare_weights_.size()) continue;
    searched = 0;
    for (Task task = add_bound(spare_weights_[bounds_.size() - 1]); !task.done();) {
      co_yield task.step();
    }
    if (bounds_.back().least() > room(bounds_.back(), {})) break;
  }
  co_yield std::exchange(work_, 0);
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

// The most that the rest of a plan may weigh. It asks no more of a plan than the cap, the budget
// and the limits do, as the comparison of visits knows only those.
Cost Partitioning::room(const Shares& bound, const Totals& totals) const {
  const Weights& weights = bound.weights();
  const Cost figure = budget_ - 1 + (is_longest_ && weights.counts_travel ? cap_ : 0);
  const Cost most = weights.most_for(figure, team_->limits);
  const Cost used =
      weights.of_route(totals.travel, totals.uses) + weights.of_charges(totals.charges);
  return std::min(most - used, kLargestSum);
}

// The first set, from this one down, that every bound allows the salesman.
Set Partitioning::next_set(int salesman, Set left, Set from, const Totals& totals) {
  const Shares& first = bounds_.front();
  const Cost first_room = room(first, totals);
  for (Set own = from; own != kNoSet; own = subset_after(own, left)) {
    ++work_;
    if (first.with(salesman, left, own) > first_room) continue;
    const auto allows = [&](const Shares& bound) {
      work_ += 4;
      return bound.with(salesman, left, own) <= room(bound, totals);
    };
    if (std::all_of(bounds_.begin() + 1, bounds_.end(), allows)) return own;
  }
  return kNoSet;
}

// After this salesman's route. If so, the visit is remembered.
bool Partitioning::is_promising(int salesman, Set left, const Totals& totals) {
  work_ += 2;
  const auto allows = [&](const Shares& bound) {
    work_ += 4;
    return bound.after(salesman, left) <= room(bound, totals);
  };
  if (!totals.uses.is_within(team_->limits) || !std::ranges::all_of(bounds_, allows)) return false;
  const std::uint64_t key = static_cast<std::uint64_t>(salesman) << kMostStops | left;
  const Visit visit{sum_of(totals), totals.uses};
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
  for (Set own = next_set(salesman, left, left, totals); own != kNoSet;
       own = next_set(salesman, left, subset_after(own, left), totals)) {
    const Cost charges = totals.charges + team_->graphs[type].charges()[own];
    for (const Route& route : lists_[type].of(own)) {
      const Totals more{totals.travel + route.cost, charges, totals.uses + route.uses};
      if (route.cost > cap_ || !is_promising(salesman, left ^ own, more)) continue;
      chosen_[salesman] = route;
      for (Task task = branch(salesman + 1, left ^ own, more); !task.done();) co_yield task.step();
      if (budget_ <= bounds_.front().least()) co_return;
    }
    if (work_ > kWorkInStep) co_yield std::exchange(work_, 0);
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
