// Several resources as one. Each call is made on those in use, and is unrolled at compile time.
#pragma once

#include <cstddef>
#include <span>
#include <tuple>
#include <type_traits>
#include <utility>
#include <variant>
#include <vector>

#include "resources/resource.hpp"

namespace lexitour {

// One figure for each resource in a group. Those outside the group take no memory.
template <class R, class Figure, bool kInGroup>
struct Slot {
  [[no_unique_address]] Figure figure{};

  friend Figure& figure_of(const R& /*resource*/, Slot& slot) { return slot.figure; }
  friend const Figure& figure_of(const R& /*resource*/, const Slot& slot) { return slot.figure; }
};
template <class R, class Figure>
struct Slot<R, Figure, false> {};

struct AllResources {
  static constexpr bool has(Tracking /*tracking*/) { return true; }
};
template <Tracking kTracking>
struct Tracked {
  static constexpr bool has(Tracking tracking) { return tracking == kTracking; }
};
using Additive = Tracked<Tracking::kSum>;
struct OrderFree {
  static constexpr bool has(Tracking tracking) { return tracking != Tracking::kSegments; }
};
using OrderDependent = Tracked<Tracking::kSegments>;

template <Resource... Rs>
class ResourceSet {
 public:
  using Any = std::variant<Rs...>;

  template <class Group = AllResources>
  struct Segments : Slot<Rs, typename Rs::Segment, Group::has(Rs::kTracking)>... {};
  // Such as each one's excess, or its weight in a penalty.
  template <class Group = AllResources>
  struct Amounts : Slot<Rs, double, Group::has(Rs::kTracking)>... {};

  void put(Any resource) {
    std::visit([&]<class R>(R& own) { std::get<R>(resources_) = std::move(own); }, resource);
  }
  template <class R>
  [[nodiscard]] const R& get() const {
    return std::get<R>(resources_);
  }

  template <class Group = AllResources, class Action>
  void for_each(Action action) const {
    (visit<Group>(get<Rs>(), action), ...);
  }
  template <class Group = AllResources, class Test>
  [[nodiscard]] bool all_of(Test test) const {
    return (passes<Group>(get<Rs>(), test) && ...);
  }
  template <class Group = AllResources>
  [[nodiscard]] bool in_use() const {
    return !all_of<Group>([](const auto&) { return false; });
  }
  template <class Group>
  [[nodiscard]] bool read_costs() const {
    return !all_of<Group>([]<class R>(const R&) { return !R::kReadsCosts; });
  }

  [[nodiscard]] bool is_relaxed() const {
    return !all_of([](const auto& own) { return !own.is_relaxed(); });
  }
  [[nodiscard]] bool has_leasts() const {
    return !all_of([]<class R>(const R& own) {
      if constexpr (R::kMayHaveLeasts) return !own.has_leasts();
      return true;
    });
  }
  // Whether a whole route with these segments misses a least.
  template <class Group>
  [[nodiscard]] bool falls_short(int salesman, const Segments<Group>& route, bool goes_out) const {
    return !all_of<Group>([&]<class R>(const R& own) {
      if constexpr (R::kMayHaveLeasts) {
        return own.shortfall(salesman, figure_of(own, route), goes_out) == 0;
      }
      return true;
    });
  }
  // Completes the excess of a route's segments by what only the whole route shows.
  template <class Group>
  void judge_whole(int salesman, std::span<const int> stops, Amounts<Group>& excess) const {
    for_each<Group>([&](const auto& own) {
      double& amount = figure_of(own, excess);
      if (own.is_relaxed() && amount == 0) amount = own.excess_of_route(salesman, stops);
    });
  }
  [[nodiscard]] double remoteness(int city, int other) const {
    double sum = 0;
    for_each([&](const auto& own) { sum += own.remoteness(city, other); });
    return sum;
  }

  [[nodiscard]] Properties properties() const {
    return {.reversible = all_of([](const auto& own) { return own.properties().reversible; }),
            .order_free = all_of([](const auto& own) { return own.properties().order_free; })};
  }
  [[nodiscard]] bool interchangeable(int city, int other) const {
    return all_of([&](const auto& own) { return own.interchangeable(city, other); });
  }
  [[nodiscard]] std::vector<Packing> packings() const {
    std::vector<Packing> all;
    for_each([&](const auto& own) {
      for (Packing& packing : own.packings()) all.push_back(std::move(packing));
    });
    return all;
  }

  template <class Group = AllResources>
  [[nodiscard]] Segments<Group> at_start(int salesman) const {
    return make<Group>([&](const auto& own) { return own.at_start(salesman); });
  }
  template <class Group = AllResources>
  [[nodiscard]] Segments<Group> at_end(int salesman) const {
    return make<Group>([&](const auto& own) { return own.at_end(salesman); });
  }
  template <class Group>
  [[nodiscard]] Segments<Group> append(const Segments<Group>& head, const Leg& leg) const {
    return make<Group>([&](const auto& own) { return own.append(figure_of(own, head), leg); });
  }
  template <class Group>
  [[nodiscard]] Segments<Group> prepend(const Leg& leg, const Segments<Group>& tail) const {
    return make<Group>([&](const auto& own) { return own.prepend(leg, figure_of(own, tail)); });
  }
  template <class Group>
  [[nodiscard]] Amounts<Group> excess(const Segments<Group>& head, const Leg& leg,
                                      const Segments<Group>& tail) const {
    Amounts<Group> amounts;
    for_each<Group>([&](const auto& own) {
      figure_of(own, amounts) = own.excess(figure_of(own, head), leg, figure_of(own, tail));
    });
    return amounts;
  }
  template <class Group>
  [[nodiscard]] bool is_feasible(const Segments<Group>& head, const Leg& leg,
                                 const Segments<Group>& tail) const {
    return all_of<Group>([&](const auto& own) {
      return own.excess(figure_of(own, head), leg, figure_of(own, tail)) == 0;
    });
  }
  template <class Group>
  [[nodiscard]] bool dominates(int salesman, const Segments<Group>& one,
                               const Segments<Group>& other) const {
    return all_of<Group>([&](const auto& own) {
      return own.dominates(salesman, figure_of(own, one), figure_of(own, other));
    });
  }
  template <class Group>
  [[nodiscard]] Segments<Group> best_of(const Segments<Group>& one,
                                        const Segments<Group>& other) const {
    return make<Group>(
        [&](const auto& own) { return own.best_of(figure_of(own, one), figure_of(own, other)); });
  }

  // Additive resources can also be added up and taken apart.
  using Sums = Segments<Additive>;
  [[nodiscard]] Sums at_stop(int city) const {
    return make<Additive>([&](const auto& own) { return own.at_stop(city); });
  }
  friend Sums operator+(Sums one, const Sums& other) {
    (add<Rs>(one, other, 1), ...);
    return one;
  }
  friend Sums operator-(Sums one, const Sums& other) {
    (add<Rs>(one, other, -1), ...);
    return one;
  }

 private:
  template <class Group, class R, class Action>
  static void visit(const R& resource, Action& action) {
    if constexpr (Group::has(R::kTracking)) {
      if (resource.in_use()) action(resource);
    }
  }
  template <class Group, class R, class Test>
  static bool passes(const R& resource, Test& test) {
    if constexpr (Group::has(R::kTracking)) {
      return !resource.in_use() || test(resource);
    } else {
      return true;
    }
  }
  template <class Group, class Make>
  [[nodiscard]] Segments<Group> make(Make segment_of) const {
    Segments<Group> segments;
    for_each<Group>([&](const auto& own) { figure_of(own, segments) = segment_of(own); });
    return segments;
  }
  template <class R>
  static void add(Sums& one, const Sums& other, int sign) {
    if constexpr (Additive::has(R::kTracking)) {
      using Own = Slot<R, typename R::Segment, true>;
      const auto amount = static_cast<const Own&>(other).figure;
      static_cast<Own&>(one).figure += sign > 0 ? amount : -amount;
    }
  }

  std::tuple<Rs...> resources_;
};

}  // namespace lexitour
