// Picks a listed route for each salesman, so that the plan is the best below a cutoff.
//
// Without scarce facilities the subset convolution gives the least sum. With them it is a bound,
// and a depth-first search goes on from it. That search leaves a state of the plan that it has
// reached before with no higher sum and no more uses.
//
// Under `longest` the objective is the longest route plus the charges. A cap on the routes leaves a
// sum, whose least falls as the cap rises. So a range of caps is bounded by its lowest cap plus the
// least sum under its highest, and is halved until that reaches the cutoff.
#pragma once

#include <cstddef>
#include <cstdint>
#include <deque>
#include <span>
#include <unordered_map>
#include <vector>

#include "subsets/known_plans.hpp"
#include "subsets/labelling.hpp"
#include "subsets/shares.hpp"

namespace lexitour::subsets {

class Partitioning {
 public:
  // `lists` are by type. For a total, the search starts its own multipliers from the given ones.
  Partitioning(const Team& team, std::span<const RouteList> lists, const Weights& lagrangian);

  // No plan costs less than the floor.
  Task solve(Cost floor, Cost cutoff);

  // The cost of the best plan, or the cutoff if none is below it.
  [[nodiscard]] Cost cost() const { return cutoff_; }
  // By salesman, or empty.
  [[nodiscard]] const std::vector<Route>& best() const { return best_; }

 private:
  // Of the routes that are chosen so far.
  struct Totals {
    Cost travel = 0;
    Cost charges = 0;
    Uses uses;
  };
  struct Visit {
    Cost sum;
    Uses uses;
  };

  [[nodiscard]] Cost least_longest() const;
  Task search_caps(Cost floor);
  Task minimise_sum(Cost cap, Cost budget);
  [[nodiscard]] Weights next_weights();
  Task add_bound(Weights weights);
  Task branch(int salesman, Set left, Totals totals);
  [[nodiscard]] Cost room(const Shares& bound, const Totals& totals) const;
  [[nodiscard]] std::vector<Set> sets_for(int salesman, Set left, const Totals& totals);
  [[nodiscard]] Uses uses_that_matter(int salesman, Set left, Uses uses) const;
  [[nodiscard]] bool is_promising(int salesman, Set left, const Totals& totals);
  [[nodiscard]] Cost sum_of(const Totals& totals) const {
    return totals.charges + (is_longest_ ? 0 : totals.travel);
  }
  void record(Set skipped, Totals totals);

  const Team* team_;
  std::span<const RouteList> lists_;
  bool is_longest_;
  Weights tuned_;
  KnownPlans plans_;  // those of the bounds under the present cap
  Work work_of_bound_;
  bool has_uses_ = false;
  Cost cutoff_ = 0;
  std::vector<Route> best_;

  // Of the search for the least sum under one cap.
  Cost cap_ = 0;
  Cost budget_ = 0;   // only lower sums are sought
  Cost longest_ = 0;  // in the plan that last lowered the budget
  std::deque<Shares> bounds_;
  std::vector<Route> chosen_;
  std::unordered_map<std::uint64_t, std::vector<Visit>> visits_;
  std::size_t visit_count_ = 0;
  Work work_ = 0;
};

}  // namespace lexitour::subsets
