// The three jobs that column generation has for one network at one set of duals: pricing,
// reduced-cost fixing and route enumeration. Each job is begun, and then advanced until it is done,
// so that Python can look at the clock in between.
#pragma once

#include <deque>
#include <vector>

#include "pricing/buckets/completion_bounds.hpp"
#include "pricing/route.hpp"

namespace lexitour::pricing::buckets {

class Pricer {
 public:
  explicit Pricer(Network network) : graph_(std::move(network)) {}
  Pricer(const Pricer&) = delete;
  Pricer& operator=(const Pricer&) = delete;

  // Finds routes of negative reduced cost, from heads and tails that meet halfway (Righini and
  // Salani 2006, "Symmetry helps: bounded bi-directional dynamic programming for the elementary
  // shortest path problem with resource constraints"). Unless it is heuristic, no elementary route
  // of a subtype has a lower one than the best that is found for it.
  void begin_pricing(bool is_heuristic);
  // Reduced-cost fixing (Irnich, Desaulniers, Desrosiers and Hadjar 2010, "Path-reduced costs for
  // eliminating arcs in routing and scheduling"). The legs of every elementary route whose reduced
  // cost is below the gap survive.
  void begin_fixing(Cost gap);
  // Lists those routes. It must follow a complete fixing.
  void begin_enumeration(std::size_t most_paths);

  // Returns the work done.
  Work advance(Work budget);
  [[nodiscard]] bool done() const { return task_.done(); }
  // False if the job was given up for lack of memory.
  [[nodiscard]] bool is_complete() const { return complete_; }

  [[nodiscard]] const std::vector<Route>& routes() const { return routes_; }
  // If not, every route suits every subtype.
  [[nodiscard]] bool counts_stops() const { return graph_.stop_step > 0; }
  // By their places in the network's lists.
  [[nodiscard]] const std::vector<int>& surviving_arcs() const { return surviving_arcs_; }

 private:
  struct Join {
    Cost reduced_cost;  // before the convexity dual is taken off
    Extension head;
    int tail;
  };

  void reset();
  Task add_bounds(bool forwards, Labelling::Settings settings);
  Task price(bool is_heuristic);
  Task join(const Labelling* heads, const Labelling* tails, Subtype subtype);
  [[nodiscard]] Route route_of(const Labelling& heads, const Labelling& tails, Join join) const;
  [[nodiscard]] bool falls_short(const Route& route) const;
  Task fix();
  [[nodiscard]] bool survives(const Labelling& heads, int city, const Arc& arc, Work& work) const;
  Task enumerate(std::size_t most_paths);

  Graph graph_;
  std::deque<Labelling> passes_;
  std::deque<CompletionBounds> bounds_;
  std::vector<Route> routes_;
  std::vector<int> surviving_arcs_;
  Cost gap_ = 0;
  bool complete_ = false;
  bool is_fixed_ = false;
  Task task_;
};

}  // namespace lexitour::pricing::buckets
