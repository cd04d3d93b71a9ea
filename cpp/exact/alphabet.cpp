#include "exact/alphabet.hpp"

namespace lexitour::exact {
namespace {

void add_open_legs(const Instance& instance, int table, int from, Bits heads) {
  const Cost* costs = instance.row(table, from);
  for (int to = 0; to < instance.cities; ++to) {
    if (costs[to] != kForbidden) add(heads, to);
  }
}

}  // namespace

Alphabet::Alphabet(const Graph& graph)
    : graph_(&graph),
      letters_(graph.layers * graph.cities, graph.words),
      tails_(graph.layers, graph.words),
      successors_(graph.cities, graph.words),
      predecessors_(graph.cities, graph.words),
      served_(graph.instance->facilities() * graph.cities, graph.words) {
  for (int crew = 0; crew < std::ssize(graph.crews); ++crew) fill_layers(crew);
}

void Alphabet::fill_layers(int crew) {
  const Instance& instance = *graph_->instance;
  const auto [salesman, size, most, first_layer, first_sheet] = graph_->crews[crew];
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
    const bool may_end = std::ranges::any_of(graph_->members, [&](const Member& member) {
      return member.crew == crew && member.least <= leg && leg <= member.most;
    });
    for (int from = 0; from < graph_->cities; ++from) {
      add(tails_[first_layer + leg], from);
      unite(heads(first_layer + leg, from), open[from]);
      if (!may_end) remove(heads(first_layer + leg, from), kDepot);
    }
  }
}

bool Alphabet::is_forced(int from, int to) const {
  return (from == kDepot || only_member(successors(from)) == to) &&
         (to == kDepot || only_member(predecessors(to)) == from);
}

void Alphabet::force_leg(int from, int to) {
  const bool open = has(successors(from), to);
  if (from != kDepot) clear(successors_[from]);
  if (to != kDepot) for_each(predecessors(to), [&](int other) { drop_leg(other, to); });
  if (open) add(successors_[from], to);
}

void Alphabet::drop_visit(int layer, int city) { clear(heads(layer, city)); }

bool Alphabet::tidy(Work& work) {
  if (graph_->instance->by == CostKind::kFacility) drop_unserved_legs();
  do {
    for (const Crew& crew : graph_->crews) drop_unreached(crew);
    successors_.clear();
    count_ = 0;
    for (const Crew& crew : graph_->crews) drop_dead_ends(crew, work);
    predecessors_.clear();
    for (int from = 0; from < graph_->cities; ++from) {
      if (from != kDepot && !any(successors(from))) return false;
      for_each(successors(from), [&](int to) { add(predecessors_[to], from); });
    }
    work += 40 * Work{graph_->cities};
  } while (follow_forced_legs());
  return true;
}

void Alphabet::drop_unserved_legs() {
  for (int from = 0; from < graph_->cities; ++from) {
    CitySet open(graph_->words);
    for (int facility = 0; facility < graph_->instance->facilities(); ++facility) {
      unite(open.bits(), served(facility, from));
    }
    intersect(successors_[from], open.bits());
  }
}

void Alphabet::drop_unreached(const Crew& crew) {
  CitySet reached(graph_->words);
  add(reached.bits(), kDepot);
  for (int layer = crew.first_layer; layer <= crew.first_layer + crew.most; ++layer) {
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

void Alphabet::drop_dead_ends(const Crew& crew, Work& work) {
  CitySet onward(graph_->words);
  for (int layer = crew.first_layer + crew.most; layer >= crew.first_layer; --layer) {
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

// Returns whether any leg was dropped.
bool Alphabet::follow_forced_legs() {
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

  // A chain of forced legs may not close into a loop that misses the depot.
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

}  // namespace lexitour::exact
