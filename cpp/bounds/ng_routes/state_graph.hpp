// The states of ng-routes (Baldacci, Mingozzi and Roberti 2011): a city, and the earlier stops that
// the walk remembers there. It may not go on to a stop that it remembers. Memory is carried only
// along marked arcs, and only into cities whose ng-set holds that stop.
//
// Why it is valid: a walk remembers only stops that it has made, so every route is such a walk.
#pragma once

#include <bitset>
#include <span>
#include <vector>

#include "model/task.hpp"

namespace lexitour::bounds::ng_routes {

inline constexpr int kMostCities = 256;

class StateGraph {
 public:
  struct Transition {
    int city;
    int state;
  };

  explicit StateGraph(int cities);

  // The stops of a cycle, with its first one again at the end. It takes effect in the next build.
  // Returns false if that is already so, or if an ng-set is full.
  bool forbid_cycle(std::span<const int> cycle);
  Task build();

  // State c is city c with an empty memory.
  [[nodiscard]] int states() const { return static_cast<int>(cities_.size()); }
  [[nodiscard]] int city(int state) const { return cities_[state]; }
  [[nodiscard]] std::span<const int> states_at(int city) const { return states_at_[city]; }
  // Along marked arcs. Any other arc leads to the state with an empty memory.
  [[nodiscard]] std::span<const Transition> transitions(int state) const {
    return std::span(transitions_).subspan(first_[state], first_[state + 1] - first_[state]);
  }
  [[nodiscard]] std::span<const int> unmarked(int from) const { return unmarked_[from]; }
  [[nodiscard]] Work size() const { return std::ssize(transitions_); }

 private:
  using Cities = std::bitset<kMostCities>;

  std::vector<Cities> ng_sets_;
  std::vector<Cities> marks_;  // by the tail of an arc

  std::vector<int> cities_;
  std::vector<std::vector<int>> states_at_;
  std::vector<std::vector<int>> unmarked_;  // the other stops
  std::vector<int> first_;
  std::vector<Transition> transitions_;
};

}  // namespace lexitour::bounds::ng_routes
