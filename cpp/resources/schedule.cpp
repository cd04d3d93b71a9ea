#include "resources/schedule.hpp"

#include <algorithm>
#include <vector>

#include "resources/time_warp.hpp"

namespace lexitour {
namespace {

class Scheduler {
 public:
  Scheduler(const Clock& clock, const Shift& shift, std::span<const int> stops)
      : clock_(clock), shift_(shift), stops_(stops) {
    travel_.reserve(stops.size() + 1);
    int here = kDepot;
    for (const int city : stops) {
      busy_ += travel_.emplace_back(clock.travel(shift, here, city)) + clock.stops[city].service;
      here = city;
    }
    busy_ += travel_.emplace_back(clock.travel(shift, here, kDepot));
  }

  // Of a day that takes the breaks from `first` up to but not including `last`, and needs no other.
  Duration excess_with(std::size_t first, std::size_t last) {
    const std::span<const Break> breaks = std::span(shift_.breaks).subspan(first, last - first);
    Duration begin = shift_.earliest;
    if (first > 0) begin = std::max(begin, shift_.breaks[first - 1].skipped_from);
    Duration latest_end = shift_.latest;
    if (last < shift_.breaks.size()) latest_end = std::min(latest_end, shift_.breaks[last].latest);
    Duration busy = busy_;
    for (const Break& own : breaks) busy += own.length;

    for (Duration least_overrun(kUnbounded);;) {
      const Timing end = earliest_end(begin, breaks);
      const Duration late = end.warp + std::max(Duration(0), end.time - latest_end);
      if (busy > shift_.max_duration) return late + busy - shift_.max_duration;
      if (late > Duration(0)) return std::min(late, least_overrun);
      const Duration overrun = end.time - begin - shift_.max_duration;
      if (overrun <= Duration(0)) return {};
      least_overrun = std::min(least_overrun, overrun);
      begin += overrun;
    }
  }

 private:
  Timing earliest_end(Duration begin, std::span<const Break> breaks) {
    const Timing unreached{Duration(kLargestSum), begin};
    timings_.assign(breaks.size() + 1, unreached);
    timings_[0].warp = {};
    offer_breaks<Direction::kForwards>(timings_, breaks);
    for (std::size_t at = 0; at < stops_.size(); ++at) {
      visit<Direction::kForwards>(timings_, travel_[at], clock_, clock_.stops[stops_[at]], breaks);
    }
    return {timings_.back().warp, timings_.back().time + travel_.back()};
  }

  const Clock& clock_;
  const Shift& shift_;
  std::span<const int> stops_;
  std::vector<Duration> travel_;  // by leg
  Duration busy_;
  std::vector<Timing> timings_;
};

}  // namespace

Duration schedule_excess(const Clock& clock, const Shift& shift, std::span<const int> stops) {
  if (stops.empty()) return {};
  Scheduler scheduler(clock, shift, stops);
  Duration least(kUnbounded);
  // Most days take all their breaks.
  for (std::size_t first = 0; first <= shift.breaks.size(); ++first) {
    for (std::size_t taken = shift.breaks.size() - first + 1; taken-- > 0;) {
      least = std::min(least, scheduler.excess_with(first, first + taken));
      if (least == Duration(0)) return least;
    }
  }
  return least;
}

}  // namespace lexitour
