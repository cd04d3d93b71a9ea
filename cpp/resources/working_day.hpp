// The head of a route with every choice of the clock made: which breaks its day begins after, where
// it takes the others, and in which window each service begins. One order of stops has many of
// these, and in return they hold the whole rule, where the segments of time.hpp may only relax it.
//
// A day that begins at b, no later than `latest_begin`, has this head over at max(ready, b + busy).
#pragma once

#include <algorithm>
#include <cstddef>
#include <optional>
#include <vector>

#include "resources/clock.hpp"
#include "resources/resource.hpp"

namespace lexitour {

struct PartOfDay {
  std::size_t breaks_done;  // taken, or over before the day began
  Duration ready;
  Duration busy;  // with the waits that no beginning avoids
  Duration latest_begin;

  [[nodiscard]] bool dominates(const PartOfDay& other) const {
    return breaks_done == other.breaks_done && ready <= other.ready && busy <= other.busy &&
           latest_begin >= other.latest_begin;
  }
};

// Each method hands all the heads that its choices give to `take`.
class WorkingDay {
 public:
  WorkingDay(const Clock& clock, int salesman) : clock_(&clock), shift_(&clock.shifts[salesman]) {}

  template <class Take>
  void begin(Take take) const {
    for (std::size_t done = 0; done <= shift_->breaks.size(); ++done) {
      const Duration earliest = std::max(
          shift_->earliest, done == 0 ? Duration() : shift_->breaks[done - 1].skipped_from);
      // A day that begins so late is over in time, so there is no use in beginning later.
      const Duration latest = std::max(earliest, shift_->latest - shift_->max_duration);
      with_breaks(PartOfDay{done, earliest, Duration(), latest}, take);
    }
  }

  template <class Take>
  void append(PartOfDay head, const Leg& leg, Take take) const {
    const Clock::Stop& stop = clock_->stops[leg.to];
    with_breaks(travelled(head, leg), [&](const PartOfDay& arrived) {
      for (const Window window : clock_->windows_of(stop)) {
        with_breaks(after(arrived, window, stop.service), take);
      }
    });
  }

  [[nodiscard]] bool can_end(const PartOfDay& head, const Leg& leg) const {
    return is_in_time(travelled(head, leg));
  }

 private:
  [[nodiscard]] PartOfDay travelled(PartOfDay head, const Leg& leg) const {
    const Duration travel = clock_->travel(*shift_, leg.from, leg.to);
    head.ready += travel;
    head.busy += travel;
    return head;
  }

  static std::optional<PartOfDay> after(PartOfDay head, Window window, Duration length) {
    const Duration begin = std::max(head.ready, window.earliest);
    if (begin > window.latest) return std::nullopt;
    head.latest_begin = std::min(head.latest_begin, window.latest - head.busy);
    head.ready = begin + length;
    head.busy = std::max(head.busy + length, head.ready - head.latest_begin);
    return head;
  }

  // Past the latest of his next break, he can neither take it nor be back before it is due.
  [[nodiscard]] bool is_in_time(const PartOfDay& head) const {
    const std::vector<Break>& breaks = shift_->breaks;
    return head.ready <= shift_->latest && head.busy <= shift_->max_duration &&
           (head.breaks_done == breaks.size() || head.ready <= breaks[head.breaks_done].latest);
  }

  // With none of the next breaks, with one, and so on.
  template <class Take>
  void with_breaks(std::optional<PartOfDay> head, Take take) const {
    while (head) {
      if (is_in_time(*head)) take(*head);
      if (head->breaks_done == shift_->breaks.size()) return;
      const Break& next = shift_->breaks[head->breaks_done++];
      head = after(*head, {next.earliest, next.latest}, next.length);
    }
  }

  const Clock* clock_;
  const Shift* shift_;
};

}  // namespace lexitour
