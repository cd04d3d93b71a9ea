// The cheapest ng-route with a number of stops in a given range, where each stop's multiplier is
// taken off its cost. It is found in whole numbers, by dynamic programming from the last leg back.
#pragma once

#include <vector>

#include "bounds/cost_scale.hpp"
#include "bounds/ng_routes/near_walks.hpp"
#include "bounds/ng_routes/state_graph.hpp"

namespace lexitour::bounds::ng_routes {

class Relaxation {
 public:
  // Every leg must cost all salesmen the same. The multipliers are by city, and scaled.
  Relaxation(const Instance& instance, const StateGraph& graph,
             const std::vector<Cost>& multipliers)
      : instance_(&instance),
        graph_(&graph),
        multipliers_(&multipliers),
        scale_(instance),
        priced_legs_(static_cast<std::size_t>(instance.cities) * instance.cities) {}

  Task solve(StopRange stops);
  [[nodiscard]] Cost least_cost() const { return completions_[kDepot]; }

  // Lists the legs of the walks that cost at most `margin` more than the cheapest. Beyond
  // `most_legs`, each walk gets only one way to finish.
  Task list_near_walks(Cost margin, int most_legs, NearWalks* walks);

 private:
  static constexpr Cost kNoWalk = kUnbounded / 2;

  // A walk so far, by how much more than the cheapest it costs at best.
  struct Head {
    int state;
    Cost regret;
  };

  // After so many stops, by head, and less its multiplier. Entry 0 is the leg home.
  const Cost* legs_from(int stops, int city);
  Work complete(int stops, int city);
  void list_legs(int stops, Head head, Cost margin, bool is_full, NearWalks& walks);
  [[nodiscard]] Cost* completions_after(int stops) {
    return &completions_[static_cast<std::size_t>(stops) * graph_->states()];
  }

  const Instance* instance_;
  const StateGraph* graph_;
  const std::vector<Cost>* multipliers_;
  CostScale scale_;
  StopRange range_{};
  std::vector<Cost> completions_;  // by the stops made and the state: the least cost to finish
  std::vector<Cost> priced_legs_;  // a row for each city
  std::vector<int> priced_after_;  // by city: the number of stops that its row is for

  std::vector<Head> next_heads_;
  std::vector<int> places_;  // by state: where it is among those
  int first_next_node_ = 0;
};

}  // namespace lexitour::bounds::ng_routes
