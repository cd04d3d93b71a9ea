#include "lagrangian/active_arcs.hpp"

namespace lexitour::lagrangian {
namespace {

void add_open_legs(const Instance& instance, int table, int from, Bits heads) {
  const Cost* costs = instance.row(table, from);
  for (int to = 0; to < instance.cities; ++to) {
    if (costs[to] != kForbidden) add(heads, to);
  }
}

}  // namespace

ActiveArcs::ActiveArcs(const Graph& graph)
    : graph_(&graph),
      arcs_(graph.layers * graph.cities, graph.words),
      tails_(graph.layers, graph.words),
      successors_(graph.cities, graph.words),
      predecessors_(graph.cities, graph.words),
      served_(graph.instance->facilities() * graph.cities, graph.words) {
  for (int type = 0; type < std::ssize(graph.vehicle_types); ++type) fill_layers(type);
}

void ActiveArcs::fill_layers(int type) {
  const Instance& instance = *graph_->instance;
  const auto [salesman, size, most, first_layer, first_matrix] = graph_->vehicle_types[type];
  BitRows open(graph_->cities, graph_->words);
  for (int leg = 0; leg <= most; ++leg) {
    if (leg == 0 || graph_->by_leg) {
      open.clear();
      for (int from = 0; from < graph_->cities; ++from) {
        const int table = instance.table_of(salesman, leg);
        if (instance.facilities() == 0) add_open_legs(instance, table, from, open[from]);
        for (int facility = 0; facility < instance.facilities(); ++facility) {
          if (instance.facility_limits[facility] == 0) continue;
          CitySet heads(graph_->words);
          add_open_legs(instance, table + facility, from, heads.bits());
          unite(served_[facility * graph_->cities + from], heads.bits());
          unite(open[from], heads.bits());
        }
        unite(successors_[from], open[from]);
      }
    }
    const bool may_end = std::ranges::any_of(graph_->vehicles, [&](const Vehicle& vehicle) {
      return vehicle.type == type && vehicle.least <= leg && leg <= vehicle.most;
    });
    for (int from = 0; from < graph_->cities; ++from) {
      add(tails_[first_layer + leg], from);
      unite(heads(first_layer + leg, from), open[from]);
      if (!may_end) remove(heads(first_layer + leg, from), kDepot);
    }
  }
}

bool ActiveArcs::is_forced(int from, int to) const {
  return (from == kDepot || only_member(successors(from)) == to) &&
         (to == kDepot || only_member(predecessors(to)) == from);
}

void ActiveArcs::force_leg(int from, int to) {
  const bool open = has(successors(from), to);
  if (from != kDepot) clear(successors_[from]);
  if (to != kDepot) for_each(predecessors(to), [&](int other) { drop_leg(other, to); });
  if (open) add(successors_[from], to);
}

void ActiveArcs::drop_visit(int layer, int city) { clear(heads(layer, city)); }

bool ActiveArcs::propagate(Work& work) {
  if (graph_->instance->by == CostKind::kFacility) drop_unserved_legs();
  do {
    for (const VehicleType& type : graph_->vehicle_types) drop_unreached(type);
    successors_.clear();
    count_ = 0;
    for (const VehicleType& type : graph_->vehicle_types) drop_dead_ends(type, work);
    predecessors_.clear();
    for (int from = 0; from < graph_->cities; ++from) {
      if (from != kDepot && !any(successors(from))) return false;
      for_each(successors(from), [&](int to) { add(predecessors_[to], from); });
    }
    work += 40 * Work{graph_->cities};
  } while (follow_forced_legs());
  return true;
}

void ActiveArcs::drop_unserved_legs() {
  for (int from = 0; from < graph_->cities; ++from) {
    CitySet open(graph_->words);
    for (int facility = 0; facility < graph_->instance->facilities(); ++facility) {
      unite(open.bits(), served(facility, from));
    }
    intersect(successors_[from], open.bits());
  }
}

void ActiveArcs::drop_unreached(const VehicleType& type) {
  CitySet reached(graph_->words);
  add(reached.bits(), kDepot);
  for (int layer = type.first_layer; layer <= type.first_layer + type.most; ++layer) {
    CitySet next(graph_->words);
    for_each(tails(layer), [&](int from) {
      if (!has(reached.bits(), from)) clear(heads(layer, from));
      intersect(heads(layer, from), successors(from));
      unite(next.bits(), heads(layer, from));
    });
    reached = next;
    remove(reached.bits(), kDepot);
  }
}

void ActiveArcs::drop_dead_ends(const VehicleType& type, Work& work) {
  CitySet onward(graph_->words);
  for (int layer = type.first_layer + type.most; layer >= type.first_layer; --layer) {
    add(onward.bits(), kDepot);
    for_each(tails(layer), [&](int from) {
      intersect(heads(layer, from), onward.bits());
      unite(successors_[from], heads(layer, from));
      if (!any(heads(layer, from))) remove(tails_[layer], from);
      count_ += count(heads(layer, from));
      work += 25;
    });
    clear(onward.bits());
    unite(onward.bits(), tails(layer));
  }
}

// Forces the only leg into or out of a city, and forbids subtours. Returns whether any leg was
// removed.
bool ActiveArcs::follow_forced_legs() {
  bool changed = false;
  const auto force = [&](int from, int to) {
    if (from < 0 || to < 0 || is_forced(from, to)) return;
    force_leg(from, to);
    changed = true;
  };
  for (int city = 1; city < graph_->cities; ++city) {
    force(city, only_member(successors(city)));
    force(only_member(predecessors(city)), city);
  }
  if (changed) return true;

  // A chain of forced legs must not close into a subtour, so the leg from its last city to its
  // first is removed.
  for (int first = 1; first < graph_->cities; ++first) {
    if (only_member(predecessors(first)) != kSeveral) continue;
    int last = first;
    for (int next = only_member(successors(last)); next > kDepot && next != first;
         next = only_member(successors(last))) {
      last = next;
    }
    if (has(successors(last), first)) {
      drop_leg(last, first);
      changed = true;
    }
  }
  return changed;
}

}  // namespace lexitour::lagrangian
