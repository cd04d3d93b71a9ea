// Lateness as time warp (Nagata, Bräysy and Dullaert, 2010, "A penalty-based edge assembly memetic
// algorithm for the vehicle routing problem with time windows"). One who comes too late goes back
// in time to the end of the window, and the sum of those steps is his lateness. So one late stop
// does not make all later ones late.
//
// Tails run in mirrored time, where -t stands for t. The earliest end of a mirrored tail is the
// latest beginning of the real one, so heads and tails share all their arithmetic.
#pragma once

#include <algorithm>
#include <compare>
#include <span>

#include "resources/clock.hpp"

namespace lexitour {

enum class Direction : bool { kForwards, kMirrored };

// When a salesman is free to go on. Less warp is better, and then an earlier time.
struct Timing {
  Duration warp;
  Duration time;

  auto operator<=>(const Timing&) const = default;

  // After something of this length that begins inside the window.
  [[nodiscard]] Timing after(Window window, Duration length) const {
    const Duration begin = std::max(time, window.earliest);
    const Duration late = std::max(Duration(0), begin - window.latest);
    return {warp + late, begin - late + length};
  }
};

// Which one it is is all but random, so this has no branch.
inline Timing better_of(Timing one, Timing other) {
  const Duration time = one.warp == other.warp  ? std::min(one.time, other.time)
                        : one.warp < other.warp ? one.time
                                                : other.time;
  return {std::min(one.warp, other.warp), time};
}

// In mirrored time a thing begins when it really ends.
template <Direction kDirection>
Window seen(Window window, Duration length) {
  if constexpr (kDirection == Direction::kForwards) return window;
  return {-(window.latest + length), -(window.earliest + length)};
}

// In the first window that is not over yet, or else late for the last.
template <Direction kDirection>
Timing after_service(Timing timing, const Clock& clock, const Clock::Stop& stop) {
  Window window = seen<kDirection>(stop.span, stop.service);
  if (stop.windows > 1) [[unlikely]] {
    const std::span<const Window> windows = clock.windows_of(stop);
    for (int at = 0; at < stop.windows; ++at) {
      const bool forwards = kDirection == Direction::kForwards;
      window = seen<kDirection>(windows[forwards ? at : stop.windows - 1 - at], stop.service);
      if (timing.time <= window.latest) break;
    }
  }
  return timing.after(window, stop.service);
}

// `timings[k]` has k of the breaks behind it. Each may now come from the one before, by a break.
template <Direction kDirection>
void offer_breaks(std::span<Timing> timings, std::span<const Break> breaks) {
  for (std::size_t done = 0; done < breaks.size(); ++done) {
    const Break& next =
        breaks[kDirection == Direction::kForwards ? done : breaks.size() - 1 - done];
    const Window window = seen<kDirection>({next.earliest, next.latest}, next.length);
    timings[done + 1] = better_of(timings[done + 1], timings[done].after(window, next.length));
  }
}

// Travel to a stop, and its service, with any breaks before and after that.
template <Direction kDirection>
void visit(std::span<Timing> timings, Duration travel, const Clock& clock, const Clock::Stop& stop,
           std::span<const Break> breaks) {
  for (Timing& timing : timings) timing.time += travel;
  offer_breaks<kDirection>(timings, breaks);
  for (Timing& timing : timings) timing = after_service<kDirection>(timing, clock, stop);
  offer_breaks<kDirection>(timings, breaks);
}

}  // namespace lexitour
