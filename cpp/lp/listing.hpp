// Lists every true route whose price is below a threshold, and that could be in the best plan.
//
// Of two walks through the same cities to the same last one, the dearer is dropped. Equal costs are
// told apart by a fixed random weight on each leg. So the plan that is least by cost, and then by
// weight, loses none of its routes: a swap for the other walk would give a lesser plan still. This
// does not hold with limits on facilities, where it must not be used.
#pragma once

#include <vector>

#include "lp/sweep.hpp"

namespace lexitour::lp {

class Listing {
 public:
  // `guide` is a complete sweep backwards. If `reversible`, one direction of each route is listed.
  Listing(const Network& network, const Sweep& guide, Cost threshold, bool reversible)
      : network_(&network), guide_(&guide), threshold_(threshold), reversible_(reversible) {}

  // Ends early past so many walks.
  Task run(std::size_t most_walks);
  [[nodiscard]] bool is_complete() const { return complete_; }
  [[nodiscard]] const std::vector<Route>& routes() const { return routes_; }

 private:
  struct Walk {
    Label label;  // it remembers every city
    Cost weight = 0;
  };
  struct Step {
    int city;
    int parent;
  };

  void extend(int leg, const Letter& letter, Work& work);
  static void drop_dearer(std::vector<Walk>& walks);
  void close_layer();
  void finish(const Walk& walk);

  const Network* network_;
  const Sweep* guide_;
  Cost threshold_;
  bool reversible_;
  std::vector<std::vector<Walk>> walks_;   // by last city
  std::vector<std::vector<Walk>> longer_;  // the same, in the next layer
  std::vector<Step> steps_;                // a walk's `parent` is its last one
  std::vector<Route> routes_;
  bool complete_ = false;
};

}  // namespace lexitour::lp
