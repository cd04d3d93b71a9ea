// Time windows, shifts, a longest working day, and breaks.
//
// A segment has a timing for each number of breaks that it has behind it. For the length of the
// day it also has the time that it is busy, and how late it may begin (Savelsbergh, 1992, "The
// vehicle routing problem with time windows: minimizing route duration").
//
// Segments decide a route exactly, but for two cases in which they only relax the rule: a longest
// day beside breaks or several windows a city, and more breaks than a segment has timings for.
#pragma once

#include <algorithm>
#include <array>
#include <memory>
#include <span>
#include <vector>

#include "resources/resource.hpp"
#include "resources/time_warp.hpp"

namespace lexitour {

class TimeResource : public ResourceDefaults {
 public:
  static constexpr int kMostBreaksInSegment = 2;
  static constexpr bool kReadsCosts = false;

  // In a tail, all times are mirrored.
  struct Segment {
    std::array<Timing, kMostBreaksInSegment + 1> timings;
    Duration busy;       // with travel and service
    Duration begin_ago;  // the latest time at which it may begin, negated, so that less is better
  };

  TimeResource() = default;
  explicit TimeResource(Clock clock);

  [[nodiscard]] bool in_use() const { return clock_ != nullptr; }
  void validate(int cities, int salesmen) const { clock_->validate(cities, salesmen); }
  [[nodiscard]] const Clock& clock() const { return *clock_; }

  [[nodiscard]] Segment at_start(int salesman) const;
  [[nodiscard]] Segment at_end(int salesman) const;
  [[nodiscard]] Segment append(const Segment& head, const Leg& leg) const {
    return extended<Direction::kForwards>(head, leg, leg.to);
  }
  [[nodiscard]] Segment prepend(const Leg& leg, const Segment& tail) const {
    return extended<Direction::kMirrored>(tail, leg, leg.from);
  }
  [[nodiscard]] double excess(const Segment& head, const Leg& leg, const Segment& tail) const {
    if (leg.from == leg.to) return 0;
    const Duration travel = clock_->travel(clock_->shifts[leg.salesman], leg.from, leg.to);
    const Duration excess = has_only_windows_ ? warp_of(head.timings[0], travel, tail.timings[0])
                                              : least_excess(leg.salesman, head, travel, tail);
    return static_cast<double>(excess.units());
  }
  [[nodiscard]] bool dominates(int salesman, const Segment& one, const Segment& other) const;
  static Segment best_of(const Segment& one, const Segment& other);

  [[nodiscard]] bool is_relaxed() const { return is_relaxed_; }
  [[nodiscard]] double excess_of_route(int salesman, std::span<const int> stops) const;

  [[nodiscard]] Shift vehicle_key(int salesman) const { return clock_->shifts[salesman]; }
  [[nodiscard]] std::vector<Packing> packings() const;
  [[nodiscard]] std::vector<Consumption> consumptions(int salesman, int cities,
                                                      std::span<const Leg> legs) const;
  [[nodiscard]] bool consumptions_suffice() const { return has_only_windows_ && !has_gaps_; }
  [[nodiscard]] double unit_penalty(double detour) const;
  [[nodiscard]] double remoteness(int city, int other) const;

 private:
  static Duration warp_of(Timing head, Duration travel, Timing tail) {
    return head.warp + tail.warp + std::max(Duration(0), head.time + travel + tail.time);
  }
  [[nodiscard]] std::span<const Break> breaks_in_segments(int salesman) const {
    return (*breaks_in_segments_)[salesman];
  }
  [[nodiscard]] Duration least_excess(int salesman, const Segment& head, Duration travel,
                                      const Segment& tail) const;

  template <Direction kDirection>
  [[nodiscard]] Segment extended(Segment segment, const Leg& leg, int city) const {
    const Clock::Stop& stop = clock_->stops[city];
    const Duration travel = clock_->travel(clock_->shifts[leg.salesman], leg.from, leg.to);
    if (has_only_windows_) {
      Timing& timing = segment.timings[0];
      timing = after_service<kDirection>({timing.warp, timing.time + travel}, *clock_, stop);
      return segment;
    }
    const std::span<const Break> breaks = breaks_in_segments(leg.salesman);
    const auto visit_with = [&](std::size_t count) {
      visit<kDirection>(std::span(segment.timings).first(count + 1), travel, *clock_, stop,
                        breaks.first(count));
    };
    // The usual case gets a copy without loops.
    if (breaks.size() == 1) {
      visit_with(1);
    } else {
      visit_with(breaks.size());
    }
    const Duration latest = seen<kDirection>(stop.span, stop.service).latest;
    segment.begin_ago = std::max(segment.begin_ago, segment.busy + travel - latest);
    segment.busy += travel + stop.service;
    return segment;
  }

  // Shared, as each search for routes takes a copy of the resources.
  std::shared_ptr<const Clock> clock_;
  std::shared_ptr<const std::vector<std::vector<Break>>> breaks_in_segments_;  // by salesman
  bool has_only_windows_ = true;  // and shifts: no break, and no longest day
  bool has_gaps_ = false;         // some city has several windows
  bool is_relaxed_ = false;
  double typical_leg_ = 1;  // between near stops
};

}  // namespace lexitour
