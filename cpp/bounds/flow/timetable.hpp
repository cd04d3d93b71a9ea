// What the flow bound knows of the clock. It relaxes breaks, the longest day, and the gaps between
// a city's windows.
#pragma once

#include <span>
#include <vector>

#include "bounds/flow/passage.hpp"
#include "model/task.hpp"
#include "resources/clock.hpp"

namespace lexitour::bounds::flow {

// The most favourable times of some salesmen.
class Timetable {
 public:
  Timetable(const Clock& clock, std::span<const int> salesmen);

  // False if none of them can make these two stops in a row.
  [[nodiscard]] bool is_timely(int from, int to) const {
    const Clock::Stop& first = clock_->stops[from];
    return first.span.earliest + first.service + travel(from, to) <= clock_->stops[to].span.latest;
  }

  // By city, with the time of day as the level. A stop takes its service and the shortest way there
  // from any other. Its window is narrowed by the shortest paths from a start and to an end.
  Task find_passages(int top_level, std::vector<Passage>* found) const;

 private:
  [[nodiscard]] Duration travel(int from, int to) const;
  Task find_least_times(bool outwards, std::vector<Duration>* found) const;
  [[nodiscard]] Duration shortest_way_in(int city) const;
  [[nodiscard]] Window span_of_day() const;

  const Clock* clock_;
  std::vector<const Shift*> shifts_;   // with few repeats
  std::vector<const Shift*> fastest_;  // on each table of travel times
};

}  // namespace lexitour::bounds::flow
