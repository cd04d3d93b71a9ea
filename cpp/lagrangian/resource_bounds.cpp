#include "lagrangian/resource_bounds.hpp"

#include "lagrangian/arc_fixing.hpp"

namespace lexitour::lagrangian {

ResourceBounds::ResourceBounds(const Graph& graph, const VehicleType& type,
                               const ActiveArcs& active_arcs, Work& work)
    : graph_(&graph),
      type_(&type),
      resources_(&graph.instance->rules.resources),
      heads_(at(type.most + 2, 0)),
      tails_(heads_.size()) {
  const Segments end = resources_->at_end<OrderDependent>(type.salesman);
  heads_[at(0, kDepot)] = resources_->at_start<OrderDependent>(type.salesman);
  for (int number = 0; number <= type.most; ++number) {
    tails_[at(number + 1, kDepot)] = end;
    for_each_arc(active_arcs, number, work, [&](const Leg& leg) {
      const auto& head = heads_[at(number, leg.from)];
      if (!head || leg.to == kDepot) return;
      take_in(heads_[at(number + 1, leg.to)], resources_->append(*head, leg));
    });
  }
  for (int number = type.most; number > 0; --number) {
    for_each_arc(active_arcs, number, work, [&](const Leg& leg) {
      const auto& tail = tails_[at(number + 1, leg.to)];
      if (!tail || !is_feasible(number, leg)) return;
      take_in(tails_[at(number, leg.from)], resources_->prepend(leg, *tail));
    });
  }
}

void ResourceBounds::fix_arcs(ActiveArcs& active_arcs, Work& work) const {
  for (int number = 0; number <= type_->most; ++number) {
    for_each_arc(active_arcs, number, work, [&](const Leg& leg) {
      if (is_feasible(number, leg)) return;
      remove(active_arcs.heads(type_->first_layer + number, leg.from), leg.to);
    });
  }
}

bool ResourceBounds::is_feasible(int number, const Leg& leg) const {
  const auto& head = heads_[at(number, leg.from)];
  return head && can_complete(*head, number, leg);
}

void ResourceBounds::take_in(std::optional<Segments>& best, const Segments& segments) const {
  best = best ? resources_->best_of(*best, segments) : segments;
}

template <class Action>
void ResourceBounds::for_each_arc(const ActiveArcs& active_arcs, int number, Work& work,
                                  Action action) const {
  const Instance& instance = *graph_->instance;
  const bool reads_costs = resources_->read_costs<OrderDependent>();
  const int layer = type_->first_layer + number;
  for_each(active_arcs.tails(layer), [&](int from) {
    for_each(active_arcs.heads(layer, from), [&](int to) {
      work += 10;
      // An arc whose facilities are all forbidden to this type is left to the relaxation.
      const Cost cost =
          reads_costs ? least_arc_cost(instance, active_arcs, *type_, number, from, to) : 0;
      action(Leg{type_->salesman, from, to, std::min(cost, instance.dearest)});
    });
  });
}

}  // namespace lexitour::lagrangian
