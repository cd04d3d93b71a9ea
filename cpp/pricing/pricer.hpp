// The three jobs that column generation has for one network at one set of duals: pricing,
// reduced-cost fixing and route enumeration. Each job is begun, and then advanced until it is done,
// so that Python can look at the clock in between.
#pragma once

#include <cstddef>
#include <vector>

#include "model/task.hpp"
#include "pricing/route.hpp"

namespace lexitour::pricing {

class Pricer {
 public:
  Pricer() = default;
  Pricer(const Pricer&) = delete;
  Pricer& operator=(const Pricer&) = delete;
  virtual ~Pricer() = default;

  // Finds routes of negative reduced cost. Unless it is heuristic, no elementary route of a subtype
  // has a lower one than the best that is found for it.
  virtual void begin_pricing(bool is_heuristic) = 0;
  // Reduced-cost fixing (Irnich, Desaulniers, Desrosiers and Hadjar 2010, "Path-reduced costs for
  // eliminating arcs in routing and scheduling"). The arcs of every elementary route whose reduced
  // cost is below the gap survive.
  virtual void begin_fixing(Cost gap) = 0;
  // Lists those routes. It must follow a complete fixing.
  virtual void begin_enumeration(std::size_t most_paths) = 0;

  // Returns the work done.
  Work advance(Work budget) { return task_.advance(budget); }
  [[nodiscard]] bool done() const { return task_.done(); }
  // False if the job was given up for lack of memory.
  [[nodiscard]] bool is_complete() const { return complete_; }

  [[nodiscard]] const std::vector<Route>& routes() const { return routes_; }
  // If not, every route suits every subtype.
  [[nodiscard]] virtual bool counts_stops() const = 0;
  [[nodiscard]] virtual const std::vector<int>& surviving_arcs() const = 0;

 protected:
  std::vector<Route> routes_;
  Cost gap_ = 0;
  bool complete_ = false;
  Task task_;
};

}  // namespace lexitour::pricing
