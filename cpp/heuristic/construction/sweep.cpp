#include "heuristic/construction/sweep.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <numeric>
#include <ranges>

namespace lexitour::heuristic {
namespace {

struct Bearing {
  double angle;
  double radius;
  int city;
};

// Angles start at the widest empty sector, roughly, so that no route straddles it.
std::vector<Bearing> bearings_of(const Space& space, int base, std::span<const int> cities) {
  constexpr double kTurn = 2 * std::numbers::pi;
  const Point& centre = space.points()[base];
  Point pull{};
  for (const int city : cities) {
    for (const int axis : {0, 1}) pull[axis] += space.points()[city][axis] - centre[axis];
  }
  const double ahead = std::atan2(pull[1], pull[0]);
  std::vector<Bearing> bearings;
  for (const int city : cities) {
    const Point& point = space.points()[city];
    const double angle = std::atan2(point[1] - centre[1], point[0] - centre[0]) - ahead;
    bearings.push_back(
        {std::remainder(angle, kTurn), static_cast<double>(space.cost(base, city)), city});
  }
  return bearings;
}

bool is_wide(std::span<const Bearing> stops) {
  const auto [left, right] = std::ranges::minmax(stops, {}, &Bearing::angle);
  const auto [inner, outer] = std::ranges::minmax(stops, {}, &Bearing::radius);
  const double width = (right.angle - left.angle) * (inner.radius + outer.radius) / 2;
  // About this many stops lie abreast, squared, in a sector that is still worth halving.
  constexpr double kAbreastSquared = 25;
  return width * std::max(1.0, static_cast<double>(stops.size()) / kAbreastSquared) >=
         outer.radius - inner.radius;
}

// Puts each salesman's stops together, in the order of the team.
void share_out(std::span<Bearing> stops, std::span<const int> counts) {
  if (counts.size() < 2 || stops.empty()) return;
  const auto first_team = counts.first(counts.size() / 2);
  const int share = std::reduce(first_team.begin(), first_team.end());
  std::ranges::nth_element(stops, stops.begin() + share, {},
                           is_wide(stops) ? &Bearing::angle : &Bearing::radius);
  share_out(stops.first(share), first_team);
  share_out(stops.subspan(share), counts.subspan(first_team.size()));
}

}  // namespace

Routes Sweep::routes(int base, std::span<const int> cities, std::span<const int> counts) {
  std::vector<Bearing> bearings = bearings_of(*space_, base, cities);
  share_out(bearings, counts);
  Routes routes;
  for (std::span<const Bearing> left = bearings; const int count : counts) {
    std::vector<int>& route = routes.emplace_back();
    if (count == 0) continue;
    const auto stops = left.first(count);
    left = left.subspan(count);
    for (const Bearing& stop : stops) set_due(stop.city, true);
    int here = std::ranges::min(stops, {}, &Bearing::radius).city;
    for (; std::ssize(route) < count; here = nearest_due(here)) {
      set_due(route.emplace_back(here), false);
    }
  }
  return routes;
}

void Sweep::set_due(int city, bool due) {
  is_due_[city] = due;
  for (int region = space_->leaf_of(city); region > 0; region /= 2) {
    due_within_[region] += due ? 1 : -1;
  }
}

int Sweep::nearest_due(int city) const {
  std::pair<Cost, int> nearest(kForbidden, city);
  space_->search(
      city, nearest.first,
      [&](int region) { return due_within_[region] > 0 ? space_->gap(city, region) : kForbidden; },
      [&](int other) {
        if (is_due_[other]) nearest = std::min(nearest, {space_->cost(city, other), other});
      });
  return nearest.second;
}

}  // namespace lexitour::heuristic
