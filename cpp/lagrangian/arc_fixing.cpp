#include "lagrangian/arc_fixing.hpp"

#include <vector>

#include "lagrangian/completion_bounds.hpp"
#include "lagrangian/resource_bounds.hpp"

namespace lexitour::lagrangian {
namespace {

// Makes a backward pass and keeps only the arcs to which `filter` gives a finite value. `filter` is
// the `step` of CompletionBounds::fill().
template <class Ending, class Filter>
void keep_arcs(const Graph& graph, ActiveArcs& active_arcs, const VehicleType& type, Ending ending,
               Filter filter, Work& work) {
  BitRows kept((type.most + 1) * graph.cities, graph.words);
  CompletionBounds().fill(graph, active_arcs, type, type.most, ending,
                          [&](int leg, int from, int to, Value onward) {
                            const Value value = filter(leg, from, to, onward);
                            add_if(is_finite(value), kept[leg * graph.cities + from], to);
                            work += 12;
                            return value;
                          });
  for (int leg = 0; leg <= type.most; ++leg) {
    for_each(active_arcs.tails(type.first_layer + leg), [&](int from) {
      intersect(active_arcs.heads(type.first_layer + leg, from), kept[leg * graph.cities + from]);
      work += 40;
    });
  }
}

// `slack` gives, for each vehicle type and cell, the highest value at which the leg could still be
// used in some layer. A facility is removed from a leg if it exceeds that for every type.
void fix_facilities(const Graph& graph, const LagrangianCosts& lagrangian_costs,
                    const std::vector<Value>& slack, ActiveArcs& active_arcs) {
  for (int from = 0; from < graph.cities; ++from) {
    for_each(active_arcs.successors(from), [&](int to) {
      const int cell = graph.cell(from, to);
      for (std::size_t at = 0; at < lagrangian_costs.options(0, cell).size(); ++at) {
        bool fits = false;
        for (int type = 0; type < std::ssize(graph.vehicle_types); ++type) {
          fits |= lagrangian_costs.leg_with(type, cell, lagrangian_costs.options(type, cell)[at]) <=
                  slack[type * graph.matrix_size() + cell];
        }
        if (!fits)
          active_arcs.drop_facility(lagrangian_costs.options(0, cell)[at].facility, from, to);
      }
    });
  }
}

template <class Amount>
void fix_by_limit(Cost limit, const Graph& graph, const VehicleType& type, Amount amount,
                  ActiveArcs& active_arcs, Work& work) {
  if (limit >= kUnbounded) return;
  limit = std::min(limit, kLargestSum);
  std::vector<Cost> arrivals(static_cast<std::size_t>(type.most + 2) * graph.cities, kInfinity);
  arrivals[kDepot] = 0;
  for (int leg = 0; leg <= type.most; ++leg) {
    for_each(active_arcs.tails(type.first_layer + leg), [&](int from) {
      for_each(active_arcs.heads(type.first_layer + leg, from), [&](int to) {
        Cost& least = arrivals[(leg + 1) * graph.cities + to];
        least = std::min(least, arrivals[leg * graph.cities + from] + amount(leg, from, to));
        work += 4 + 4 * Work{graph.instance->facilities()};
      });
    });
  }
  const auto filter = [&](int leg, int from, int to, Cost onward) {
    const Cost sum = amount(leg, from, to) + onward;
    return arrivals[leg * graph.cities + from] + sum <= limit ? sum : kInfinity;
  };
  keep_arcs(graph, active_arcs, type, [](int) { return Cost{0}; }, filter, work);
}

}  // namespace

void fix_by_reduced_cost(const Graph& graph, const Relaxation& relaxation, Cost cutoff,
                         ActiveArcs& active_arcs, Work& work) {
  const LagrangianCosts& lagrangian_costs = relaxation.lagrangian_costs();
  const Value value_limit = lagrangian_costs.value_limit(cutoff) - lagrangian_costs.constant();
  const std::vector<Value> others = relaxation.allocation().others();
  const bool by_facility = graph.instance->facilities() > 0;
  std::vector<Value> slack(by_facility ? graph.vehicle_types.size() * graph.matrix_size() : 0,
                           -kInfinity);
  for (int type = 0; type < std::ssize(graph.vehicle_types); ++type) {
    const VehicleType& vehicle_type = graph.vehicle_types[type];
    const auto ending = [&](int stops) {
      return others[vehicle_type.first_layer + stops] + lagrangian_costs.fixed_part(type, stops);
    };
    const auto filter = [&](int leg, int from, int to, Value onward) {
      const int cell = graph.cell(from, to);
      const Value value = lagrangian_costs.leg(graph.matrix_of(vehicle_type, leg), cell);
      onward -= lagrangian_costs.visit(from);
      const Value most = value_limit - relaxation.arrival(vehicle_type, leg, from, to) - onward;
      if (by_facility) {
        Value& known = slack[type * graph.matrix_size() + cell];
        known = std::max(known, most);
      }
      return value <= most ? value + onward : kInfinity;
    };
    keep_arcs(graph, active_arcs, vehicle_type, ending, filter, work);
  }
  if (by_facility) fix_facilities(graph, lagrangian_costs, slack, active_arcs);
}

void fix_by_route_limits(const Graph& graph, Cost cutoff, ActiveArcs& active_arcs, Work& work) {
  const Instance& instance = *graph.instance;
  for (const VehicleType& type : graph.vehicle_types) {
    const auto arc_cost = [&](int leg, int from, int to) {
      return least_arc_cost(instance, active_arcs, type, leg, from, to);
    };
    fix_by_limit(instance.cap(type.salesman, cutoff), graph, type, arc_cost, active_arcs, work);
    for (const Packing& packing : instance.packings) {
      const auto size = [&](int, int, int to) { return packing.sizes[to]; };
      fix_by_limit(packing.rooms[type.salesman], graph, type, size, active_arcs, work);
    }
    if (ResourceBounds::apply_to(instance, type)) {
      ResourceBounds(graph, type, active_arcs, work).fix_arcs(active_arcs, work);
    }
  }
}

}  // namespace lexitour::lagrangian
