#include "resources/time.hpp"

#include <functional>
#include <utility>

#include "resources/schedule.hpp"

namespace lexitour {
namespace {

constexpr int kStopsSampled = 64;
constexpr int kMostStopsCompared = 2000;
constexpr int kRankOfTypicalLeg = 5;
// How much a wait, and a lateness, between two stops count beside travel. The weights are those of
// Vidal, Crainic, Gendreau and Prins (2013), "A hybrid genetic algorithm with adaptive diversity
// management for a large class of vehicle routing problems with time-windows".
constexpr double kWeightOfWait = 0.2;
constexpr double kWeightOfLateness = 1;

bool limits_day(const Shift& shift) { return shift.max_duration < shift.latest - shift.earliest; }

// A valid day stays valid without some of its breaks.
std::vector<Break> longest_breaks(std::vector<Break> breaks, std::size_t most) {
  while (breaks.size() > most) breaks.erase(std::ranges::min_element(breaks, {}, &Break::length));
  return breaks;
}

// Points are numbered along the map, so among very many the near ones have close numbers.
double typical_leg(const Clock& clock) {
  const int cities = static_cast<int>(clock.stops.size());
  std::vector<Duration> typical;
  for (int city = 1; city < cities; city += std::max(1, cities / kStopsSampled)) {
    std::vector<Duration> legs;
    const int first = std::max(0, city - kMostStopsCompared / 2);
    for (int other = first; other < std::min(cities, first + kMostStopsCompared); ++other) {
      const Duration leg = clock.travel(clock.shifts.front(), other, city);
      if (other != city && Duration(0) < leg && leg <= clock.horizon) legs.push_back(leg);
    }
    if (legs.empty()) continue;
    const auto rank = legs.begin() + std::min<std::ptrdiff_t>(kRankOfTypicalLeg, legs.size() - 1);
    std::ranges::nth_element(legs, rank);
    typical.push_back(*rank);
  }
  if (typical.empty()) {
    typical.push_back(std::ranges::max(clock.stops, {}, &Clock::Stop::service).service);
  }
  const auto middle = typical.begin() + std::ssize(typical) / 2;
  std::ranges::nth_element(typical, middle);
  return std::max(1.0, static_cast<double>(middle->units()));
}

// For anyone. Among points it is taken as 0.
Duration shortest_way_in(const Clock& clock, std::span<const Shift* const> fastest, int city) {
  Duration least = clock.space ? Duration(0) : clock.horizon;
  for (const Shift* shift : fastest) {
    for (int from = 0; from < clock.places; ++from) {
      if (from != city) least = std::min(least, clock.between_places(*shift, from, city));
    }
  }
  return least;
}

}  // namespace

TimeResource::TimeResource(Clock clock) {
  clock.validate(static_cast<int>(clock.stops.size()), static_cast<int>(clock.shifts.size()));
  has_gaps_ = clock.windows.size() >= clock.stops.size();
  std::vector<std::vector<Break>> breaks;
  breaks.reserve(clock.shifts.size());
  for (const Shift& shift : clock.shifts) {
    breaks.push_back(longest_breaks(shift.breaks, kMostBreaksInSegment));
    has_only_windows_ = has_only_windows_ && shift.breaks.empty() && !limits_day(shift);
    is_relaxed_ = is_relaxed_ || breaks.back().size() < shift.breaks.size() ||
                  (limits_day(shift) && (has_gaps_ || !shift.breaks.empty()));
  }
  typical_leg_ = typical_leg(clock);
  clock_ = std::make_shared<const Clock>(std::move(clock));
  breaks_in_segments_ = std::make_shared<const std::vector<std::vector<Break>>>(std::move(breaks));
}

// He gets a break behind him by taking it before he leaves, or by beginning after it.
TimeResource::Segment TimeResource::at_start(int salesman) const {
  const Shift& shift = clock_->shifts[salesman];
  const std::span<const Break> breaks = breaks_in_segments(salesman);
  Segment head{.timings = {}, .busy = {}, .begin_ago = -shift.latest};
  head.timings[0].time = shift.earliest;
  for (std::size_t at = 0; at < breaks.size(); ++at) {
    head.timings.at(at + 1).time = std::max(shift.earliest, breaks[at].skipped_from);
  }
  offer_breaks<Direction::kForwards>(head.timings, breaks);
  return head;
}

// He does without the last breaks by being back before they are due.
TimeResource::Segment TimeResource::at_end(int salesman) const {
  const Shift& shift = clock_->shifts[salesman];
  const std::span<const Break> breaks = breaks_in_segments(salesman);
  Segment tail{.timings = {}, .busy = {}, .begin_ago = shift.earliest};
  tail.timings[0].time = -shift.latest;
  for (std::size_t done = 1; done <= breaks.size(); ++done) {
    tail.timings.at(done).time = -std::min(shift.latest, breaks[breaks.size() - done].latest);
  }
  return tail;
}

// The day lasts from its latest beginning to its earliest end, and at least as long as he is busy.
Duration TimeResource::least_excess(int salesman, const Segment& head, Duration travel,
                                    const Segment& tail) const {
  const Shift& shift = clock_->shifts[salesman];
  const std::size_t breaks = breaks_in_segments(salesman).size();
  Duration least(kUnbounded);
  for (std::size_t done = 0; done <= breaks; ++done) {
    const Timing before = head.timings[done];
    const Timing after = tail.timings[breaks - done];
    Duration excess = warp_of(before, travel, after);
    if (limits_day(shift) && excess < least) {
      const Duration begin = -std::max(head.begin_ago, head.busy + travel + after.time);
      const Duration end = std::max(tail.begin_ago, before.time + travel + tail.busy);
      Duration busy = head.busy + travel + tail.busy;
      for (const Break& own : shift.breaks) {
        if (begin < own.skipped_from && own.latest < end) busy += own.length;
      }
      excess += std::max(Duration(0), std::max(busy, end - begin) - shift.max_duration);
    }
    least = std::min(least, excess);
  }
  return least;
}

// A timing with any warp is on no valid route, so every other is as good.
bool TimeResource::dominates(int salesman, const Segment& one, const Segment& other) const {
  for (std::size_t done = 0; done <= breaks_in_segments(salesman).size(); ++done) {
    const Timing theirs = other.timings[done];
    if (theirs.warp == Duration(0) && one.timings[done] > theirs) return false;
  }
  return !limits_day(clock_->shifts[salesman]) ||
         (one.busy <= other.busy && one.begin_ago <= other.begin_ago);
}

TimeResource::Segment TimeResource::best_of(const Segment& one, const Segment& other) {
  Segment best{.timings = {},
               .busy = std::min(one.busy, other.busy),
               .begin_ago = std::min(one.begin_ago, other.begin_ago)};
  std::ranges::transform(one.timings, other.timings, best.timings.begin(), std::ranges::min);
  return best;
}

double TimeResource::excess_of_route(int salesman, std::span<const int> stops) const {
  return static_cast<double>(schedule_excess(*clock_, clock_->shifts[salesman], stops).units());
}

// Each stop takes its service and the way there out of a day.
std::vector<Packing> TimeResource::packings() const {
  const Clock& clock = *clock_;
  Packing packing;
  std::vector<const Shift*> fastest;  // on each table
  for (const Shift& shift : clock.shifts) {
    const Duration day = std::min(shift.max_duration, shift.latest - shift.earliest);
    if (day >= clock.horizon) return {};
    packing.rooms.push_back(std::max<Cost>(0, day.units()));
    if (!clock.space) note_if_fastest(shift, fastest);
  }
  packing.sizes.push_back(0);
  Duration longest_way;
  for (int city = 1; city < std::ssize(clock.stops); ++city) {
    const Duration way = shortest_way_in(clock, fastest, city);
    longest_way = std::max(longest_way, way);
    packing.sizes.push_back(std::min(clock.stops[city].service + way, clock.horizon).units());
  }
  // From an open start, the first stop has no way there.
  for (std::size_t salesman = 0; salesman < clock.shifts.size(); ++salesman) {
    if (clock.shifts[salesman].start == kOpen) packing.rooms[salesman] += longest_way.units();
  }
  return {packing};
}

// The time at which each service begins, and the time that he is busy. Both leave out the breaks.
std::vector<Consumption> TimeResource::consumptions(int salesman, int cities,
                                                    std::span<const Leg> legs) const {
  const Shift& shift = clock_->shifts[salesman];
  const Consumption busy =
      Consumption::up_to(shift.max_duration.units(), cities, legs, [&](const Leg& leg) {
        const Duration service = leg.from == kDepot ? Duration(0) : clock_->stops[leg.from].service;
        return (service + clock_->travel(shift, leg.from, leg.to)).units();
      });
  Consumption begin = busy;
  for (int city = 0; city < cities; ++city) {
    const Window window =
        city == kDepot ? Window{shift.earliest, shift.latest} : clock_->stops[city].span;
    begin.least[city] = window.earliest.units();
    begin.most[city] = window.latest.units();
  }
  if (!limits_day(shift)) return {begin};
  return {begin, busy};
}

double TimeResource::unit_penalty(double detour) const { return detour / typical_leg_; }

double TimeResource::remoteness(int city, int other) const {
  const Clock& clock = *clock_;
  const auto of_leg = [&](int from, int to) {
    const Clock::Stop& first = clock.stops[from];
    const Window second = clock.stops[to].span;
    const Duration way = first.service + clock.travel(clock.shifts.front(), from, to);
    const Duration wait = std::max(Duration(0), second.earliest - way - first.span.latest);
    const Duration late = std::max(Duration(0), first.span.earliest + way - second.latest);
    return kWeightOfWait * static_cast<double>(wait.units()) +
           kWeightOfLateness * static_cast<double>(late.units());
  };
  return std::min(of_leg(city, other), of_leg(other, city)) / typical_leg_;
}

}  // namespace lexitour
