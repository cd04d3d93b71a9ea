// Route enumeration (Baldacci, Christofides and Mingozzi 2008, "An exact algorithm for the vehicle
// routing problem based on the set partitioning formulation with additional cuts"). It lists every
// elementary route whose reduced cost is below a threshold, and that could be in the best plan.
//
// Of two paths through the same cities to the same last one, the cheaper dominates, provided that
// the resources are order-free or that its segments dominate too. Ties are broken
// by a fixed random number on each leg. So the plan that is least by cost, and then by the sum of
// those numbers, loses none of its routes: a swap for a dominating path would give a lesser plan
// still. With limits on facilities the swap may break a limit, and likewise where segments only
// relax a rule. There enumeration must not be used.
#pragma once

#include <utility>
#include <vector>

#include "pricing/layers/labelling.hpp"

namespace lexitour::pricing::layers {

template <class Group>
class Enumeration {
 public:
  // `backward` is a complete backward pass, which gives completion bounds. If `reversible`, only
  // one direction of each route is listed.
  Enumeration(const Network& network, const Labelling<Group>& backward, Cost threshold,
              bool reversible)
      : network_(&network), backward_(&backward), threshold_(threshold), reversible_(reversible) {}

  // Gives up once it holds more than so many paths.
  Task run(std::size_t most_paths);
  [[nodiscard]] bool is_complete() const { return complete_; }
  std::vector<Route> take_routes() { return std::move(routes_); }

 private:
  struct Path {
    Label<Group> label;  // its memory has every city visited
    Cost cost = 0;
    Cost tie_break = 0;

    [[nodiscard]] std::pair<Cost, Cost> rank() const { return {cost, tie_break}; }
  };
  struct Step {
    int city;
    int parent;
  };

  void extend(int leg, const Arc& arc, Work& work);
  static void drop_dearer(std::vector<Path>& paths);
  void drop_dominated(std::vector<Path>& paths, Work& work) const;
  void close_layer();
  void finish(const Path& path);

  const Network* network_;
  const Labelling<Group>* backward_;
  Cost threshold_;
  bool reversible_;
  std::vector<std::vector<Path>> paths_;     // by last city
  std::vector<std::vector<Path>> extended_;  // the same, in the next layer
  std::vector<Step> steps_;                  // a path's `parent` is its last one
  std::vector<Route> routes_;
  bool complete_ = false;
};

}  // namespace lexitour::pricing::layers
