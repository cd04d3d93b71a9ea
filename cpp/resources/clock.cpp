#include "resources/clock.hpp"

#include <algorithm>

#include "model/require.hpp"

namespace lexitour {

void note_if_fastest(const Shift& shift, std::vector<const Shift*>& fastest) {
  const auto known = std::ranges::find(fastest, shift.table, &Shift::table);
  if (known == fastest.end()) {
    fastest.push_back(&shift);
  } else if (shift.multiplier < (*known)->multiplier) {
    *known = &shift;
  }
}

void Clock::set_stops(std::span<const Duration> service,
                      std::span<const std::vector<Window>> given) {
  require(service.size() == given.size(), "each stop needs its service time and its windows");
  stops.assign(1, {});
  for (std::size_t stop = 0; stop < given.size(); ++stop) {
    const std::vector<Window>& own = given[stop];
    require(!own.empty(), "each stop needs a window");
    stops.push_back({{own.front().earliest, own.back().latest},
                     service[stop],
                     static_cast<int>(windows.size()),
                     static_cast<int>(own.size())});
    windows.insert(windows.end(), own.begin(), own.end());
  }
}

void Clock::validate(int cities, int salesmen) const {
  require(std::ssize(stops) == cities && std::ssize(shifts) == salesmen && places >= cities &&
              salesmen > 0,
          "the clock needs an entry for each city and each salesman");
  require(Duration(0) <= horizon && horizon.units() <= kLargestSum / (cities + 8),
          "the horizon is out of range");
  const auto check = [&](auto... times) {
    require(((Duration(0) <= times && times <= horizon) && ...), "a time is out of range");
  };
  for (const Stop& stop : stops) check(stop.service);
  for (const Window& window : windows) check(window.earliest, window.latest);
  const auto is_entry = [&](Cost entry) { return 0 <= entry && entry <= 2 * horizon.units() + 1; };
  require(std::ranges::all_of(tables, is_entry), "a travel time is out of range");

  const std::size_t cells = static_cast<std::size_t>(places) * places;
  for (const Shift& shift : shifts) {
    require(
        kOpen <= shift.start && shift.start < places && kOpen <= shift.end && shift.end < places,
        "no such base");
    require(space || (shift.table >= 0 && (shift.table + 1) * cells <= tables.size()),
            "no such table of travel times");
    require(shift.multiplier >= 0, "bad speed");
    check(shift.earliest, shift.latest, shift.max_duration);
    for (const Break& own : shift.breaks) {
      check(own.earliest, own.latest, own.skipped_from, own.length);
    }
  }
}

}  // namespace lexitour
