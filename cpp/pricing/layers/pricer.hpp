// The three jobs that column generation has for one network at one set of duals: pricing,
// reduced-cost fixing and route enumeration. Each job is begun, and then advanced until it is done,
// so that Python can look at the clock in between.
#pragma once

#include <utility>
#include <variant>
#include <vector>

#include "pricing/layers/enumeration.hpp"

namespace lexitour::pricing::layers {

class Pricer {
 public:
  // `small_ng_sets` are for the first, relaxed pass.
  Pricer(Network network, std::vector<CitySet> small_ng_sets, std::vector<CitySet> ng_sets);
  Pricer(const Pricer&) = delete;
  Pricer& operator=(const Pricer&) = delete;

  // Finds routes of negative reduced cost. Unless it is heuristic, no elementary route has a lower
  // one than the best that is found with as many stops.
  void begin_pricing(bool is_heuristic);
  // Reduced-cost fixing (Irnich, Desaulniers, Desrosiers and Hadjar 2010, "Path-reduced costs for
  // eliminating arcs in routing and scheduling"). The arcs of every elementary route whose reduced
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
  [[nodiscard]] const std::vector<int>& surviving_arcs() const;

 private:
  template <class Group>
  using Passes = std::vector<Labelling<Group>>;

  template <class Group>
  Task run_passes(Passes<Group>* passes, int count, Cost threshold, int beam);
  template <class Group>
  Task price(Passes<Group>* passes, int beam);
  template <class Group>
  Task enumerate(Passes<Group>* passes, std::size_t most_paths);

  Network network_;
  std::vector<CitySet> small_ng_sets_;
  std::vector<CitySet> ng_sets_;
  // Labels are far smaller without the resources that depend on order.
  std::variant<Passes<OrderFree>, Passes<AllResources>> passes_;
  std::vector<Route> routes_;
  Cost gap_ = 0;
  bool complete_ = false;
  Task task_;
};

}  // namespace lexitour::pricing::layers
