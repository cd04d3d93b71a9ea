// How the tree bound learns of counts and loads. Each stop gets a height, with the depot at 0, and
// the bound takes each leg's rise or fall off its cost. It adds back the least that a plan climbs.
//
// Why it is valid: a route goes up to its highest stop and down again. One route reaches the
// highest stop of all. It has room for only so many, so a second route gets as high as the next
// stop after those, and so on. These are capacity cuts on the sets of stops above each height.
#pragma once

#include <span>
#include <vector>

#include "exact/priced_legs.hpp"
#include "exact/rooms.hpp"

namespace lexitour::exact {

class Relief {
 public:
  explicit Relief(PricedLegs& legs) : legs_(&legs), rooms_(Rooms::tightest(legs.instance())) {}

  // No salesman can make all the stops alone.
  [[nodiscard]] bool can_help() const { return routes_needed() > 1; }
  [[nodiscard]] int routes_needed() const { return rooms_.needed_for_all(); }

  // Up and down, at the present heights.
  [[nodiscard]] Cost least_climb() const;

  // Steepens the slopes that these legs cross too seldom, and flattens the others. The first call
  // lays out heights that rise with the distance from the depot. `pace` is at most 1.
  void move(std::span<const Edge> edges, double pace, double reach);

 private:
  struct Stop {
    double height;
    double direction;
    int city;
  };

  [[nodiscard]] std::vector<int> descents(std::span<const Edge> edges) const;

  PricedLegs* legs_;
  Rooms rooms_;
  std::vector<Stop> stops_;  // the highest first
};

}  // namespace lexitour::exact
