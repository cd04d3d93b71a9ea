// For the enumeration: the cities that a walk can still visit from each state, if its value may
// exceed that of the best completion only by a given slack. The slack is rounded to a few buckets.
//
// Why it is valid: the excess of a walk over the best completion is the sum of the excesses of its
// arcs. Each of those is rounded down to its bucket, so no set lacks a city that can be reached.
#pragma once

#include <array>
#include <memory>
#include <span>

#include "lagrangian/completion_bounds.hpp"

namespace lexitour::lagrangian {

struct SlackBuckets {
  int count;
  int shift;

  [[nodiscard]] Value of(Value excess) const { return excess >> shift; }
};

template <int kWords>
class ReachableCities {
 public:
  using Set = std::array<Word, kWords>;

  // `arc_value(leg, from, to)` must give the values with which `completions` was filled.
  template <class ArcValue>
  void fill(const Graph& graph, const ActiveArcs& active_arcs, const VehicleType& type, int most,
            const CompletionBounds& completions, SlackBuckets buckets, ArcValue arc_value) {
    completions_ = &completions;
    cities_ = graph.cities;
    buckets_ = buckets;
    sets_ = std::make_unique_for_overwrite<Set[]>(at(most + 2, kDepot, false));
    std::fill_n(&sets_[at(0, kDepot, false)], buckets.count, Set{});
    for (int leg = most; leg >= 0; --leg) {
      std::fill_n(&sets_[at(leg + 1, kDepot, false)], 2 * buckets.count, Set{});
      for_each(active_arcs.tails(type.first_layer + leg), [&](int from) {
        const CompletionBounds::Completion& completion = completions.completion(leg, from);
        if (!is_finite(completion.best)) return;
        Set city{};
        add(city, from);
        Set* best = &sets_[at(leg, from, false)];
        Set* second = &sets_[at(leg, from, true)];
        std::fill_n(best, 2 * buckets.count, city);
        for_each(active_arcs.heads(type.first_layer + leg, from), [&](int to) {
          const Value onward = completions.after(leg, from, to);
          if (to == kDepot || !is_finite(onward)) return;
          const Value value = arc_value(leg, from, to) + onward;
          merge(best, after(leg, from, to), value - completion.best);
          if (to != completion.next) merge(second, after(leg, from, to), value - completion.second);
        });
      });
    }
  }

  // The sets after an arc, one for each bucket. Each includes the arc's head. The arc must have a
  // finite completion.
  [[nodiscard]] const Set* after(int leg, int from, int to) const {
    return &sets_[at(leg + 1, to, completions_->completion(leg + 1, to).next == from)];
  }
  [[nodiscard]] const Set* at_start() const { return sets_.get(); }

 private:
  void merge(Set* __restrict sets, const Set* __restrict onward, Value excess) const {
    const Value first = buckets_.of(excess);
    for (Value bucket = first; bucket < buckets_.count; ++bucket) {
      for (int word = 0; word < kWords; ++word) sets[bucket][word] |= onward[bucket - first][word];
    }
  }

  // `second` selects the sets for a walk that has just come from the best next city, and so may not
  // go there.
  [[nodiscard]] std::size_t at(std::size_t stop, int city, bool second) const {
    return ((stop * cities_ + city) * 2 + (second ? 1 : 0)) * buckets_.count;
  }

  const CompletionBounds* completions_ = nullptr;
  int cities_ = 0;
  SlackBuckets buckets_{};
  std::unique_ptr<Set[]> sets_;
};

}  // namespace lexitour::lagrangian
