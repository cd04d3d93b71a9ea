// Chooses multipliers for the limits of the scarce facilities. Any give a valid bound, so floating
// point only steers.
//
// One bound takes a pass over all sets, so there are few of them. Each gives a plan, and the next
// multipliers are the best for the plans so far, as in Kelley's cutting-plane method.
#pragma once

#include <vector>

#include "subsets/team.hpp"

namespace lexitour::subsets {

// Weights without multipliers, shifted so that no sum overflows with any that `KnownPlans` gives.
Weights weights_for(const Instance& instance, bool counts_travel, Cost charge_factor);

class KnownPlans {
 public:
  // The ways to travel one leg, or one whole route.
  using Choice = std::vector<Arc>;
  struct Proposal {
    Weights weights;
    Cost value;  // the least weight of a known plan, less that of the limits
  };

  explicit KnownPlans(const Team& team) : team_(&team) {}

  // `sets` are by salesman.
  void add(const std::vector<Set>& sets, std::vector<Choice> choices);
  // Between the dearest and the cheapest way of a choice.
  [[nodiscard]] Cost typical_saving() const;
  // By subgradient steps from the given weights, of which the first has this length.
  [[nodiscard]] Proposal best_weights(Weights weights, double length, Work& work) const;

 private:
  struct Entry {
    Cost charges;
    std::vector<Choice> choices;
  };

  [[nodiscard]] Cost weigh(const Weights& weights, Uses& uses, Work& work) const;

  const Team* team_;
  std::vector<Entry> plans_;
};

}  // namespace lexitour::subsets
