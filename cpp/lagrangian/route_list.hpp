// The routes of one vehicle with an exact number of stops, listed in order of their slack. The
// slack of a route is the amount by which its Lagrangian value exceeds that of the vehicle's best
// walk.
//
// It is a best-first search that builds routes from their last stop to their first. The slack of an
// arc is what the best walk through it loses against the best walk to its head, by the relaxation's
// forward labels. That is never negative, and a route's slack is the sum over its arcs. Slacks are
// grouped into levels, and the queue has a bucket for each. Only the set of a route's stops is
// kept, in one word.
#pragma once

#include <array>
#include <bit>
#include <cstdint>
#include <span>
#include <vector>

#include "lagrangian/active_arcs.hpp"
#include "lagrangian/relaxation.hpp"

namespace lexitour::lagrangian {

using Slack = std::int32_t;

class RouteList {
 public:
  static constexpr Slack kLargestGap = 1 << 27;

  struct Route {
    Word stops;
    Slack slack;
  };

  // Starts an empty list, in which no route will have more slack than `gap`. The relaxation must
  // last have been evaluated on these arcs.
  RouteList(const Graph& graph, const Relaxation& relaxation, const ActiveArcs& active_arcs,
            const Vehicle& vehicle, Slack gap);

  // Lists the routes of the next level. If the work passes `most_work` first, the list is of no
  // further use.
  void grow(Work most_work, Work& work);

  // Sorted by level.
  [[nodiscard]] std::span<const Route> routes() const { return routes_; }
  [[nodiscard]] int levels() const { return static_cast<int>(level_starts_.size()) - 1; }
  [[nodiscard]] int level_of(Slack slack) const { return slack >> level_shift_; }
  [[nodiscard]] Slack least_slack(int level) const { return level << level_shift_; }
  // The number of routes below this level, which must be at most levels().
  [[nodiscard]] int count_below(int level) const { return level_starts_[level]; }
  // Every route with less slack than this is listed.
  [[nodiscard]] Slack horizon() const { return least_slack(levels()); }

  // Calls `action(slack)` for each route, listed or not, that makes exactly these stops with at
  // most this slack. The route is then in `order`. The search ends early once the action returns
  // false, or the work passes `most_work`.
  template <class Action>
  void for_each_order(Word stops, Slack most, std::span<int> order, Work most_work, Work& work,
                      const Action& action) {
    const auto extend = [&](const auto& self, int state, Word tails, Word left, Slack spare,
                            int stop) -> bool {
      for (; tails != 0; tails &= tails - 1) {
        work += kWorkPerStep;
        if (work > most_work) return false;
        const int city = order[stop - 1] = std::countr_zero(tails);
        const SortedArc arc = arcs_[states_[state].arc_from(city)];
        const Slack rest = spare - arc.slack;
        if (rest < 0) continue;
        if (stop == 1) return action(most - rest);
        const int before = reach(arc.slot, work);
        const Word others = left ^ arc.tail;
        const Word next = tails_within(before, rest) & others;
        if (next != 0 && !self(self, before, next, others, rest, stop - 1)) return false;
      }
      return true;
    };
    if (most < 0) return;
    const int home = reach(slot_of(stops_ + 1, kDepot, false), work);
    extend(extend, home, tails_within(home, most) & stops, stops, most, stops_);
  }

 private:
  static constexpr Work kWorkPerStep = 20;
  static constexpr int kBands = 16;
  static constexpr int kNotMade = -1;

  // The arcs into one state are adjacent, sorted by slack, and end with a sentinel.
  struct SortedArc {
    Word tail;  // as a set, which is empty in the sentinel
    Slack slack;
    int slot;  // of the state at its tail
  };

  // A forward label with the arcs into it. The depot counts as the stop after the last.
  struct State {
    int first_arc;
    std::array<std::uint8_t, kWordBits> ranks;  // of the arcs, by their tails
    std::array<Word, kBands> tails;             // of the arcs with a slack in this band or below

    [[nodiscard]] int arc_from(int city) const { return first_arc + ranks[city]; }
  };

  // The end of a route, which is to be extended by this arc or a later one into the same state.
  struct Label {
    Word stops;
    Slack slack;
    int arc;
  };

  // `second` selects the label of the walks that go on to the best label's previous city.
  [[nodiscard]] int slot_of(int stop, int city, bool second) const {
    return (stop * graph_->cities + city) * 2 + (second ? 1 : 0);
  }
  // Returns the index of a state. Few are ever reached, so each is made on first use.
  int reach(int slot, Work& work) {
    if (state_in_[slot] == kNotMade) [[unlikely]]
      make_state(slot, work);
    return state_in_[slot];
  }
  void make_state(int slot, Work& work);
  [[nodiscard]] Word tails_within(int state, Slack slack) const {
    return states_[state].tails[slack >> band_shift_];
  }
  [[nodiscard]] int first_unvisited(int arc, Word stops) const;
  void enqueue(Label label);

  const Graph* graph_;
  const Relaxation* relaxation_;
  const ActiveArcs* active_arcs_;
  const VehicleType* type_;
  int stops_;
  Slack gap_;
  int level_shift_;
  int band_shift_;
  std::vector<SortedArc> arcs_;
  std::vector<State> states_;
  std::vector<int> state_in_;  // by slot
  std::vector<std::vector<Label>> buckets_;
  std::vector<Route> routes_;
  std::vector<int> level_starts_{0};
};

}  // namespace lexitour::lagrangian
