#include "bounds/flow/timetable.hpp"

#include <algorithm>
#include <numeric>

namespace lexitour::bounds::flow {
namespace {

constexpr Work kWorkOfTravel = 8;

}  // namespace

Timetable::Timetable(const Clock& clock, std::span<const int> salesmen) : clock_(&clock) {
  for (const int salesman : salesmen) {
    const Shift& shift = clock.shifts[salesman];
    if (shifts_.empty() || *shifts_.back() != shift) shifts_.push_back(&shift);
    note_if_fastest(shift, fastest_);
  }
}

Duration Timetable::travel(int from, int to) const {
  Duration least(kUnbounded);
  for (const Shift* shift : fastest_)
    least = std::min(least, clock_->between_places(*shift, from, to));
  return least;
}

// By city: the earliest arrival, or else the latest departure, negated. Dijkstra's algorithm.
Task Timetable::find_least_times(bool outwards, std::vector<Duration>* found) const {
  const int cities = static_cast<int>(clock_->stops.size());
  std::vector<Duration>& times = *found;
  times.assign(cities, Duration(kUnbounded));
  std::vector<int> open(cities - 1);
  std::iota(open.begin(), open.end(), 1);
  for (const Shift* shift : shifts_) {
    for (const int city : open) {
      times[city] =
          std::min(times[city], outwards ? shift->earliest + clock_->travel(*shift, kDepot, city)
                                         : clock_->travel(*shift, city, kDepot) - shift->latest);
    }
    co_yield kWorkOfTravel* cities;
  }
  while (!open.empty()) {
    const auto next = std::ranges::min_element(open, {}, [&](int city) { return times[city]; });
    const int last = *next;
    open.erase(next);
    const Duration done = times[last] + clock_->stops[last].service;
    for (const int city : open) {
      times[city] =
          std::min(times[city], done + (outwards ? travel(last, city) : travel(city, last)));
    }
    co_yield kWorkOfTravel* std::ssize(fastest_) * std::ssize(open);
  }
}

Duration Timetable::shortest_way_in(int city) const {
  Duration least = clock_->horizon;
  for (const Shift* shift : shifts_) least = std::min(least, clock_->travel(*shift, kDepot, city));
  for (int from = 1; from < std::ssize(clock_->stops); ++from) {
    if (from != city && is_timely(from, city)) least = std::min(least, travel(from, city));
  }
  return least;
}

// From the first shift's beginning to the last time that is a limit. It is never empty.
Window Timetable::span_of_day() const {
  Window day{clock_->horizon, Duration(0)};
  for (const Shift* shift : shifts_) {
    day = {std::min(day.earliest, shift->earliest), std::max(day.latest, shift->latest)};
  }
  if (day.latest >= clock_->horizon) {
    day.latest = Duration(0);
    for (const Clock::Stop& stop : std::span(clock_->stops).subspan(1)) {
      if (stop.span.latest < clock_->horizon)
        day.latest = std::max(day.latest, stop.span.latest + stop.service);
    }
  }
  return {day.earliest, std::max(day.latest, day.earliest + Duration(1))};
}

Task Timetable::find_passages(int top_level, std::vector<Passage>* found) const {
  const Window day = span_of_day();
  const Cost length = (day.latest - day.earliest).units();
  const auto position = [&](Duration time) {
    return position_of(std::min(time.units(), length), length, top_level);
  };
  const Cost top = top_level * kWholeLevel;
  std::vector<Duration> arrivals;
  std::vector<Duration> departures;
  for (Task task = find_least_times(true, &arrivals); !task.done();) co_yield task.step();
  for (Task task = find_least_times(false, &departures); !task.done();) co_yield task.step();
  std::vector<Passage>& passages = *found;
  passages.resize(clock_->stops.size());
  for (int city = 1; city < std::ssize(passages); ++city) {
    const Clock::Stop& stop = clock_->stops[city];
    const Duration earliest = std::max(stop.span.earliest, arrivals[city]);
    const Duration latest = std::min(stop.span.latest, -departures[city] - stop.service);
    const Duration way = shortest_way_in(city);
    const Duration latest_set_out = latest - way - day.earliest;
    const bool is_possible = earliest <= latest && latest_set_out >= Duration(0);
    passages[city] = {.size = position(way + stop.service),
                      .least_out = position(earliest + stop.service - day.earliest),
                      .most_in = is_possible ? position(latest_set_out) : -1,
                      .top = top};
    if (is_possible && latest_set_out.units() >= length) passages[city].most_in = top;
    co_yield kWorkOfTravel*(std::ssize(shifts_) + std::ssize(fastest_) * std::ssize(passages));
  }
}

}  // namespace lexitour::bounds::flow
