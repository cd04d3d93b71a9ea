// The backward pass: the best way to finish a walk from each stop of each layer.
#pragma once

#include <algorithm>
#include <vector>

#include "exact/alphabet.hpp"
#include "exact/graph.hpp"
#include "exact/grid.hpp"

namespace lexitour::exact {

class WaysHome {
 public:
  struct Way {
    Value best = kNoWay;
    Value second = kNoWay;  // by another next city
    int next = kDepot;
  };

  // `ending(stops)` is the value of getting home after so many stops, and may be infinite.
  // `step(leg, from, to, onward)` returns the value of a letter plus `onward`, the finite value of
  // the best way on from it, or kNoWay to leave the letter out.
  template <class Ending, class Step>
  void fill(const Graph& graph, const Alphabet& alphabet, const Crew& crew, int most, Ending ending,
            Step step) {
    cities_ = graph.cities;
    ways_.assign(static_cast<std::size_t>(most + 2) * cities_, Way{});
    for (int leg = most; leg >= 0; --leg) {
      const Value home = ending(leg);
      ways_[at(leg + 1, kDepot)] = {home, home, kDepot};
      for_each(alphabet.tails(crew.first_layer + leg), [&](int from) {
        Way way;
        for_each(alphabet.heads(crew.first_layer + leg, from), [&](int to) {
          const Value onward = after(leg, from, to);
          if (!is_finite(onward)) return;
          const Value value = step(leg, from, to, onward);
          way.second = std::min(way.second, std::max(way.best, value));
          way.next = value < way.best ? to : way.next;
          way.best = std::min(way.best, value);
        });
        // A route may go back to the depot that it just left.
        if (way.next == kDepot) way.second = way.best;
        ways_[at(leg, from)] = way;
      });
    }
  }

  // The best way on after a leg, other than straight back.
  [[nodiscard]] Value after(int leg, int from, int to) const {
    const Way& way = ways_[at(leg + 1, to)];
    return way.next == from ? way.second : way.best;
  }

  [[nodiscard]] const Way& way(int stop, int city) const { return ways_[at(stop, city)]; }

 private:
  [[nodiscard]] std::size_t at(std::size_t stop, int city) const { return stop * cities_ + city; }

  int cities_ = 0;
  std::vector<Way> ways_;
};

}  // namespace lexitour::exact
