// The routes of one vehicle type, as paths through states. A state is the set of stops so far and
// the last of them (Bellman 1962; Held and Karp 1962).
//
// A state knows its set, so stop counts, costs by leg and all loads are exact. Of a rule that
// depends on the order, it keeps one segment that dominates those of all heads that lead to it.
// That loses no valid route, so the cheapest paths are lower bounds. They relax facility limits
// too.
#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include "model/instance.hpp"
#include "model/task.hpp"
#include "subsets/sets.hpp"
#include "subsets/weights.hpp"

namespace lexitour::subsets {

using Segments = Resources::Segments<OrderDependent>;

// Whether some rule tells two orders of the same stops apart by more than their cost.
bool order_matters(const Resources& resources);

// One way to travel a leg.
struct Arc {
  Cost cost;
  Uses uses;
  int facility;
};

class RouteGraph {
 public:
  // `uses` says what one leg by each facility uses.
  RouteGraph(const Instance& instance, int salesman, std::span<const Uses> uses);

  // Finds the states, and the cheapest route for each set. All that follows needs it done.
  Task build();

  [[nodiscard]] const Instance& instance() const { return *instance_; }
  [[nodiscard]] int salesman() const { return salesman_; }
  [[nodiscard]] Set sets() const { return Set{1} << (cities_ - 1); }
  [[nodiscard]] bool has_unlimited_facility() const { return has_unlimited_facility_; }
  // By set: no valid route costs less, and what any is charged.
  [[nodiscard]] const Table& costs() const { return costs_; }
  [[nodiscard]] const Table& charges() const { return charges_; }

  [[nodiscard]] std::size_t states() const { return cities_ * stride_; }
  // The set must hold the last city, unless that is the depot and the set is empty.
  [[nodiscard]] std::size_t state(Set set, int last) const {
    const Set lower = (Set{1} << last >> 1) - 1;
    return last * stride_ + ((set & lower) | (set >> 1 & ~lower));
  }
  [[nodiscard]] Cities lasts(Set set) const { return lasts_[set]; }
  // The depot is among them if the route may end.
  [[nodiscard]] Cities nexts(Set set, int last) const { return nexts_[state(set, last)]; }

  // The legs after so many stops are numbered from this on, by their two cities.
  [[nodiscard]] int first_leg(int stops) const {
    return layers_ > 1 ? stops * cities_ * cities_ : 0;
  }
  [[nodiscard]] int leg(int first_leg, int from, int to) const {
    return first_leg + from * cities_ + to;
  }
  // The cheapest first, and without those that another dominates.
  [[nodiscard]] std::span<const Arc> arcs(int leg) const { return arcs_[leg]; }
  // By leg, the least of its arcs.
  [[nodiscard]] Table leg_weights(const Weights& weights) const;

  // Gives each set the least weight of a path through it.
  Task weigh_routes(Weights weights, Table* routes) const;
  // Gives each state the least weight of a way to the end, where ending adds the figure of the set.
  Task weigh_completions(Weights weights, const Table* ends, Table* completions) const;
  // The legs of a path from the start that has that least weight.
  [[nodiscard]] std::vector<int> lightest_legs(const Weights& weights,
                                               const Table& completions) const;

 private:
  [[nodiscard]] std::vector<Arc> arcs_of(int stops, int from, int to,
                                         std::span<const Uses> uses) const;
  [[nodiscard]] bool keeps_set_rules(Set set, const Resources::Sums& sums) const;
  void judge_sets();
  void bound_tails();
  Work link(Set set);
  Work link_in_order(Set set);
  Work weigh_onward(Set set, const Table& legs, Table& heads, Table& routes) const;

  const Instance* instance_;
  const Resources* resources_;
  int salesman_;
  int cities_;
  int layers_;
  std::size_t stride_;
  bool has_unlimited_facility_;
  std::vector<std::vector<Arc>> arcs_;
  std::vector<Cities> lasts_;  // by set
  std::vector<Cities> nexts_;  // by state
  Table costs_;
  Table charges_;

  // Only for `build`.
  std::vector<Cities> ways_on_;  // by set: towards the sets that keep the rules, or to the end
  std::vector<Cities> targets_;  // by layer and city: where its legs lead
  std::vector<Segments> heads_;  // by state
  std::vector<Segments> tails_;  // by city: it dominates all tails from there
};

}  // namespace lexitour::subsets
