// The backward labels of the layered graph: the least value of finishing a walk from each city in
// each layer, without 2-cycles.
#pragma once

#include <algorithm>
#include <utility>
#include <vector>

#include "lagrangian/active_arcs.hpp"
#include "lagrangian/graph.hpp"
#include "lagrangian/scaled_costs.hpp"

namespace lexitour::lagrangian {

class CompletionBounds {
 public:
  struct Completion {
    Value best = kInfinity;
    Value second = kInfinity;  // the best with a different next city
    int next = kDepot;
  };

  // `ending(stops)` is the value of returning to the depot after that many stops, and may be
  // infinite. `step(leg, from, to, onward)` is given the finite value of an arc's best completion.
  // It returns that plus the arc's own value, or kInfinity to leave the arc out.
  template <class Ending, class Step>
  void fill(const Graph& graph, const ActiveArcs& active_arcs, const VehicleType& type, int most,
            Ending ending, Step step) {
    cities_ = graph.cities;
    completions_.assign(static_cast<std::size_t>(most + 2) * cities_, Completion{});
    CitySet finishing(graph.words);  // the cities of the next layer that have a completion
    for (int leg = most; leg >= 0; --leg) {
      const Value home = ending(leg);
      completions_[at(leg + 1, kDepot)] = {home, home, kDepot};
      add(finishing.bits(), kDepot);
      const CitySet heads = std::exchange(finishing, CitySet(graph.words));
      for_each(active_arcs.tails(type.first_layer + leg), [&](int from) {
        Completion completion;
        for_each_common(active_arcs.heads(type.first_layer + leg, from), heads.bits(), [&](int to) {
          const Value onward = after(leg, from, to);
          if (!is_finite(onward)) return;
          const Value value = step(leg, from, to, onward);
          completion.second = std::min(completion.second, std::max(completion.best, value));
          completion.next = value < completion.best ? to : completion.next;
          completion.best = std::min(completion.best, value);
        });
        // The 2-cycle from the depot to one stop and back is a valid route.
        if (completion.next == kDepot) completion.second = completion.best;
        completions_[at(leg, from)] = completion;
        add_if(is_finite(completion.best), finishing.bits(), from);
      });
    }
  }

  // The value of the best completion after an arc that does not go straight back to its tail.
  [[nodiscard]] Value after(int leg, int from, int to) const {
    const Completion& completion = completions_[at(leg + 1, to)];
    return completion.next == from ? completion.second : completion.best;
  }

  [[nodiscard]] const Completion& completion(int stop, int city) const {
    return completions_[at(stop, city)];
  }

 private:
  [[nodiscard]] std::size_t at(std::size_t stop, int city) const { return stop * cities_ + city; }

  int cities_ = 0;
  std::vector<Completion> completions_;
};

}  // namespace lexitour::lagrangian
