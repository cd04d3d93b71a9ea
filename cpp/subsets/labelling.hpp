// Lists the routes of one vehicle type that may be part of a plan below a cutoff, with every rule
// exact. Each state of the route graph keeps the labels that no other dominates in cost, in uses of
// the scarce facilities, and in the rules that depend on the order.
//
// A label is dropped if a bound shows that it is in no such plan. Whatever it dominates is in none
// either, so for each plan below the cutoff the lists hold one that is as good.
#pragma once

#include <cstddef>
#include <span>
#include <utility>
#include <vector>

#include "model/incumbent.hpp"
#include "subsets/route_graph.hpp"

namespace lexitour::subsets {

struct Route {
  Cost cost;
  Uses uses;
  int last_step;
};

class RouteList {
 public:
  explicit RouteList(Set sets) : ranges_(sets) {}

  // All the routes of a set come one after another, the cheapest first.
  void add(Set set, const Route& route);
  [[nodiscard]] std::span<const Route> of(Set set) const {
    return std::span(routes_).subspan(ranges_[set].first, ranges_[set].second);
  }
  [[nodiscard]] std::span<const Route> all() const { return routes_; }

  // Routes share their first steps. Returns the number of the new one.
  int add_step(int previous, int to, int facility);
  [[nodiscard]] std::size_t steps() const { return steps_.size(); }
  [[nodiscard]] std::size_t bytes() const {
    return routes_.capacity() * sizeof(Route) + steps_.capacity() * sizeof(Step);
  }
  void add_to_plan(const Route& route, int salesman, Plan& plan) const;

  static constexpr int kNoStep = -1;

 private:
  struct Step {
    int previous;
    int to;
    int facility;
  };

  std::vector<std::pair<int, int>> ranges_;  // by set: the first route, and how many
  std::vector<Route> routes_;
  std::vector<Step> steps_;
};

// A route is of use only if its weight and the figure of its set add up to at most `most`.
struct RouteBound {
  Weights weights;
  Table ends;
  Cost most;
};

struct Listing {
  const RouteGraph* graph;
  Uses limits;
  // The first is on the plain cost. A second may weigh the uses.
  std::vector<RouteBound> bounds;
  std::size_t most_bytes;

  RouteList routes;
  bool is_complete = false;  // it stays false if the memory does not suffice
};

Task list_routes(Listing* listing);

}  // namespace lexitour::subsets
