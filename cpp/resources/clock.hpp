// The figures of a problem with a clock: travel and service times, windows, shifts and breaks.
//
// All are whole numbers up to the horizon, which stands for "no limit", and are rounded so that no
// valid route is lost. A forbidden leg takes longer than the horizon.
#pragma once

#include <algorithm>
#include <compare>
#include <cstddef>
#include <memory>
#include <span>
#include <vector>

#include "model/measure.hpp"
#include "model/space.hpp"

namespace lexitour {

// When something may begin.
struct Window {
  Duration earliest;
  Duration latest;
};

struct Break {
  Duration earliest;
  Duration latest;
  Duration skipped_from;  // a day that begins then or later does without it
  Duration length;

  auto operator<=>(const Break&) const = default;
};

// One salesman's day.
struct Shift {
  int start;  // a place
  int end;    // a place, or kOpen
  int table;
  double multiplier;  // turns an entry of the table, or a distance, into his travel time
  Duration earliest;
  Duration latest;
  Duration max_duration;
  std::vector<Break> breaks;  // with rising latests

  auto operator<=>(const Shift&) const = default;
};

// Adds a shift to a list that has the fastest on each table of travel times.
void note_if_fastest(const Shift& shift, std::vector<const Shift*>& fastest);

struct Clock {
  struct Stop {
    Window span;  // from the beginning of its first window to the end of its last
    Duration service;
    int first_window = 0;
    int windows = 0;
  };

  int places = 0;
  std::vector<Cost> tables;            // tables x places x places
  std::shared_ptr<const Space> space;  // in place of them
  std::vector<Stop> stops;             // by city
  std::vector<Window> windows;
  std::vector<Shift> shifts;  // by salesman
  Duration horizon;

  // By city, without the depot.
  void set_stops(std::span<const Duration> service, std::span<const std::vector<Window>> given);
  void validate(int cities, int salesmen) const;

  [[nodiscard]] std::span<const Window> windows_of(const Stop& stop) const {
    return std::span(windows).subspan(stop.first_window, stop.windows);
  }
  // City 0 stands for his start or his end.
  [[nodiscard]] Duration travel(const Shift& shift, int from, int to) const {
    if ((to == kDepot && shift.end == kOpen) || (from == kDepot && shift.start == kOpen)) return {};
    return between_places(shift, from == kDepot ? shift.start : from,
                          to == kDepot ? shift.end : to);
  }
  [[nodiscard]] Duration between_places(const Shift& shift, int from, int to) const {
    const Cost entry =
        space ? space->cost(from, to)
              : tables[(static_cast<std::size_t>(shift.table) * places + from) * places + to];
    const Cost forbidden = 2 * horizon.units() + 1;
    if (!space && (shift.multiplier == 1 || entry == forbidden)) return Duration(entry);
    const double time = static_cast<double>(entry) * shift.multiplier;
    return Duration(static_cast<Cost>(std::min(time, static_cast<double>(forbidden))));
  }
};

}  // namespace lexitour
