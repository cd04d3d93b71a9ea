// What a label knows of the rules that depend on the order of the stops. Each of these classes
// hands the heads that a step gives to `take`. `tail` dominates all that can follow the step.
#pragma once

#include <type_traits>

#include "resources/working_day.hpp"
#include "subsets/route_graph.hpp"

namespace lexitour::subsets {

struct AnyOrder {
  struct Head {};
  static constexpr Work kWork = 4;

  explicit AnyOrder(const RouteGraph& /*graph*/) {}

  template <class Take>
  static void begin(Take take) {
    take(Head());
  }
  template <class Take>
  static void append(Head head, const Leg& /*leg*/, const Segments* /*tail*/, Take take) {
    take(head);
  }
  static bool can_end(Head /*head*/, const Leg& /*leg*/) { return true; }
  static bool dominates(Head /*one*/, Head /*other*/) { return true; }
};

// The resources' own segments, where they are exact.
class BySegments {
 public:
  using Head = Segments;
  static constexpr Work kWork = 25;

  explicit BySegments(const RouteGraph& graph)
      : resources_(&graph.instance().rules.resources),
        salesman_(graph.salesman()),
        at_end_(resources_->at_end<OrderDependent>(salesman_)) {}

  template <class Take>
  void begin(Take take) const {
    take(resources_->at_start<OrderDependent>(salesman_));
  }
  template <class Take>
  void append(const Head& head, const Leg& leg, const Segments* tail, Take take) const {
    if (resources_->is_feasible(head, leg, *tail)) take(resources_->append(head, leg));
  }
  [[nodiscard]] bool can_end(const Head& head, const Leg& leg) const {
    return resources_->is_feasible(head, leg, at_end_);
  }
  // It may leave out one resource.
  template <class LeftOut = void>
  [[nodiscard]] bool dominates(const Head& one, const Head& other) const {
    return resources_->all_of<OrderDependent>([&]<class R>(const R& own) {
      return std::is_same_v<R, LeftOut> ||
             own.dominates(salesman_, figure_of(own, one), figure_of(own, other));
    });
  }

 private:
  const Resources* resources_;
  int salesman_;
  Segments at_end_;
};

// Where the segments relax the clock, a head that dominates in them may still fail where the other
// succeeds. So they only rule heads out, and the timing of the day itself is compared.
class ByWorkingDay {
 public:
  struct Head {
    PartOfDay day;
    Segments segments;
  };
  static constexpr Work kWork = 50;

  explicit ByWorkingDay(const RouteGraph& graph)
      : by_segments_(graph),
        day_(graph.instance().rules.resources.get<TimeResource>().clock(), graph.salesman()) {}

  template <class Take>
  void begin(Take take) const {
    by_segments_.begin([&](const Segments& segments) {
      day_.begin([&](const PartOfDay& day) { take(Head{day, segments}); });
    });
  }
  template <class Take>
  void append(const Head& head, const Leg& leg, const Segments* tail, Take take) const {
    by_segments_.append(head.segments, leg, tail, [&](const Segments& segments) {
      day_.append(head.day, leg, [&](const PartOfDay& day) { take(Head{day, segments}); });
    });
  }
  [[nodiscard]] bool can_end(const Head& head, const Leg& leg) const {
    return day_.can_end(head.day, leg) && by_segments_.can_end(head.segments, leg);
  }
  [[nodiscard]] bool dominates(const Head& one, const Head& other) const {
    return one.day.dominates(other.day) &&
           by_segments_.dominates<TimeResource>(one.segments, other.segments);
  }

 private:
  BySegments by_segments_;
  WorkingDay day_;
};

}  // namespace lexitour::subsets
