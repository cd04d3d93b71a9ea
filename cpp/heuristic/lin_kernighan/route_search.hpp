// Chained Lin-Kernighan on one route (Martin, Otto and Felten, 1991, "Large-step Markov chains for
// the traveling salesman problem"). A kick upsets one part of the path, moves mend it, and what has
// become dearer is undone.
//
// A move starts only from an edge that is new since the path was last settled, so the work of a
// kick hardly depends on the length of the route.
#pragma once

#include <array>
#include <deque>
#include <span>
#include <vector>

#include "heuristic/lin_kernighan/differences.hpp"
#include "heuristic/lin_kernighan/move_search.hpp"
#include "model/random.hpp"

namespace lexitour::heuristic::lin_kernighan {

class RouteSearch {
 public:
  // More steps of the ascent give better candidates.
  RouteSearch(const Instance& instance, const ArcCosts& arc_costs, const Neighbours& neighbours,
              int salesman, std::span<const int> stops, int ascent_steps);
  RouteSearch(const RouteSearch&) = delete;
  RouteSearch& operator=(const RouteSearch&) = delete;

  // Whether it can take up a route of these stops, with candidates that are good enough.
  [[nodiscard]] bool serves(std::span<const int> stops, int ascent_steps) const {
    return has_candidates_ && 2 * ascent_steps_ >= ascent_steps && graph_.has_just(stops);
  }
  // Takes up the route in this order.
  Task start(std::span<const int> stops);

  // Makes a move where the path has changed, or a kick if it is settled. Returns whether the path
  // is now another.
  bool step(Random& random, Work& work);
  [[nodiscard]] bool is_settled() const { return queue_.empty(); }
  [[nodiscard]] std::vector<int> stops() const { return graph_.stops_of(tour_.path()); }

 private:
  Task choose_candidates(std::span<const int> path);
  bool try_kick(Random& random, Work& work);
  Cost mend(std::size_t first_change, Work& work);
  Cost improve_next(Work& work);
  void enqueue(int node);
  void enqueue_changes(std::size_t first);

  const Instance* instance_;
  const Neighbours* neighbours_;
  int ascent_steps_;
  RouteGraph graph_;
  Candidates candidates_;
  bool has_candidates_ = false;
  Tour tour_;
  MoveSearch moves_;
  Differences differences_;
  Tour::Mark before_kick_;

  std::vector<std::array<int, 2>> settled_;  // the nodes that each was joined to
  std::deque<int> queue_;                    // of the nodes from which to seek a move
  std::vector<bool> is_queued_;
};

}  // namespace lexitour::heuristic::lin_kernighan
