// Removes arcs that no plan below the cutoff can use. Call ActiveArcs::propagate() afterwards.
#pragma once

#include "lagrangian/active_arcs.hpp"
#include "lagrangian/relaxation.hpp"

namespace lexitour::lagrangian {

// Reduced-cost fixing, from a forward and a backward pass at the multipliers of the last
// evaluation. See Irnich, Desaulniers, Desrosiers and Hadjar (2010), "Path-reduced costs for
// eliminating arcs in routing and scheduling".
//
// Why it is valid: a plan that uses an arc has at least the Lagrangian value of the best relaxed
// solution through that arc. If that exceeds the value limit, the plan is not below the cutoff.
void fix_by_reduced_cost(const Graph& graph, const Relaxation& relaxation, Cost cutoff,
                         ActiveArcs& active_arcs, Work& work);

// Removes an arc if even the cheapest walk through it costs more than the route may, or if even the
// best walk through it for some resource breaks that resource's rule.
void fix_by_route_limits(const Graph& graph, Cost cutoff, ActiveArcs& active_arcs, Work& work);

// The true cost of an arc for a vehicle type, with the cheapest facility that is still active.
inline Cost least_arc_cost(const Instance& instance, const ActiveArcs& active_arcs,
                           const VehicleType& type, int leg, int from, int to) {
  const int table = instance.table_of(type.salesman, leg);
  if (instance.facilities() == 0) return instance.cost(table, from, to);
  Cost least = kInfinity;
  for (int facility = 0; facility < instance.facilities(); ++facility) {
    if (!has(active_arcs.served(facility, from), to)) continue;
    least = std::min(least, instance.cost(table + facility, from, to));
  }
  return least;
}

}  // namespace lexitour::lagrangian
