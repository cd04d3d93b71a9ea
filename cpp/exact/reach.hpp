// The cities that a walk can still visit, if it may be only so much worse than its best way home.
//
// That excess is counted in a few grades. Why it is valid: the excesses of a walk's letters add up
// to its own, and each is rounded down to its grade.
#pragma once

#include <array>
#include <memory>
#include <span>

#include "exact/ways_home.hpp"

namespace lexitour::exact {

struct Grades {
  int count;
  int shift;

  [[nodiscard]] Value of(Value excess) const { return excess >> shift; }
};

template <int kWords>
class Reach {
 public:
  using Set = std::array<Word, kWords>;

  // `worth(leg, from, to)` is the value of a letter, as in the filled `ways`.
  template <class Worth>
  void fill(const Graph& graph, const Alphabet& alphabet, const Crew& crew, int most,
            const WaysHome& ways, Grades grades, Worth worth) {
    ways_ = &ways;
    cities_ = graph.cities;
    grades_ = grades;
    sets_ = std::make_unique_for_overwrite<Set[]>(at(most + 2, kDepot, false));
    std::fill_n(&sets_[at(0, kDepot, false)], grades.count, Set{});
    for (int leg = most; leg >= 0; --leg) {
      std::fill_n(&sets_[at(leg + 1, kDepot, false)], 2 * grades.count, Set{});
      for_each(alphabet.tails(crew.first_layer + leg), [&](int from) {
        const WaysHome::Way& way = ways.way(leg, from);
        if (!is_finite(way.best)) return;
        Set city{};
        add(city, from);
        Set* best = &sets_[at(leg, from, false)];
        Set* second = &sets_[at(leg, from, true)];
        std::fill_n(best, 2 * grades.count, city);
        for_each(alphabet.heads(crew.first_layer + leg, from), [&](int to) {
          const Value onward = ways.after(leg, from, to);
          if (to == kDepot || !is_finite(onward)) return;
          const Value value = worth(leg, from, to) + onward;
          take_in(best, after(leg, from, to), value - way.best);
          if (to != way.next) take_in(second, after(leg, from, to), value - way.second);
        });
      });
    }
  }

  // By grade, after a leg that has a way home. The city that it leads to is in each set.
  [[nodiscard]] const Set* after(int leg, int from, int to) const {
    return &sets_[at(leg + 1, to, ways_->way(leg + 1, to).next == from)];
  }
  [[nodiscard]] const Set* at_start() const { return sets_.get(); }

 private:
  void take_in(Set* __restrict sets, const Set* __restrict onward, Value excess) const {
    const Value first = grades_.of(excess);
    for (Value grade = first; grade < grades_.count; ++grade) {
      for (int word = 0; word < kWords; ++word) sets[grade][word] |= onward[grade - first][word];
    }
  }

  // `second` is for the walks that may not take the best next city, as they just came from it.
  [[nodiscard]] std::size_t at(std::size_t stop, int city, bool second) const {
    return ((stop * cities_ + city) * 2 + (second ? 1 : 0)) * grades_.count;
  }

  const WaysHome* ways_ = nullptr;
  int cities_ = 0;
  Grades grades_{};
  std::unique_ptr<Set[]> sets_;
};

}  // namespace lexitour::exact
