// Cities as points, with no table of costs. The stops are numbered along a k-d tree, so that those
// near in space are near in memory, and each region of the tree is a run of numbers.
#pragma once

#include <algorithm>
#include <span>
#include <string_view>
#include <utility>
#include <vector>

#include "model/ruler.hpp"

namespace lexitour {

class Space {
 public:
  // The first base is the depot, and the others come after the stops. No plan has more than `legs`
  // legs.
  Space(std::span<const Point> points, std::string_view metric, std::span<const int> bases,
        int legs);

  [[nodiscard]] int cities() const { return cities_; }
  [[nodiscard]] int places() const { return static_cast<int>(points_.size()); }
  // The position that each place had among the given points.
  [[nodiscard]] const std::vector<int>& origins() const { return origins_; }
  [[nodiscard]] const Ruler& ruler() const { return ruler_; }
  [[nodiscard]] const std::vector<Point>& points() const { return points_; }
  [[nodiscard]] Cost cost(int from, int to) const {
    return ruler_.between(points_[from], points_[to]);
  }

  // Region 1 has all stops, and the halves of region r are 2r and 2r + 1.
  [[nodiscard]] int regions() const { return 2 * leaves_; }
  [[nodiscard]] int leaf_of(int city) const { return leaves_ + (city - 1) / kLeafSize; }
  // No leg from the city into the region costs less.
  [[nodiscard]] Cost gap(int city, int region) const {
    return ruler_.to_box(points_[city], boxes_[region]);
  }

  // A stop in the region that a base falls into.
  [[nodiscard]] int stop_near(int place) const {
    int region = 1;
    while (region < leaves_) {
      region *= 2;
      if (filled_[region + 1] && gap(place, region + 1) < gap(place, region)) ++region;
    }
    return 1 + (region - leaves_) * kLeafSize;
  }

  // Gives each region that has stops the `merge` of their figures.
  template <class Figure, class OfCity, class Merge>
  void summarise(std::vector<Figure>& figures, OfCity of_city, Merge merge) const {
    figures.resize(regions());
    for (int city = 1; city < cities(); ++city) {
      Figure& leaf = figures[leaf_of(city)];
      leaf = (city - 1) % kLeafSize == 0 ? of_city(city) : merge(leaf, of_city(city));
    }
    for (int region = leaves_ - 1; region > 0; --region) {
      const int half = 2 * region;
      figures[region] = filled_[half + 1] ? merge(figures[half], figures[half + 1]) : figures[half];
    }
  }

  // Visits the stops around this one, itself too, but for regions whose `floor` is not below the
  // limit. Visits may lower the limit.
  template <class Floor, class Visit>
  void search(int city, const Cost& limit, Floor floor, Visit visit) const {
    int region = leaf_of(city);
    if (floor(region) < limit) search_within(region, limit, floor, visit);
    for (; region > 1; region /= 2) {
      const int twin = region % 2 == 0 ? region + 1 : region - 1;
      if (filled_[twin] && floor(twin) < limit) search_within(twin, limit, floor, visit);
    }
  }

 private:
  static constexpr int kLeafSize = 8;

  template <class Floor, class Visit>
  void search_within(int region, const Cost& limit, Floor& floor, Visit& visit) const {
    if (region >= leaves_) {
      const int first = 1 + (region - leaves_) * kLeafSize;
      for (int city = first; city < std::min(first + kLeafSize, cities()); ++city) visit(city);
      return;
    }
    const int half = 2 * region;
    std::pair near(floor(half), half);
    std::pair far(filled_[half + 1] ? floor(half + 1) : kForbidden, half + 1);
    if (far < near) std::swap(near, far);
    if (near.first < limit) search_within(near.second, limit, floor, visit);
    if (far.first < limit) search_within(far.second, limit, floor, visit);
  }

  Ruler ruler_;
  int cities_;
  int leaves_;
  std::vector<Point> points_;
  std::vector<int> origins_;
  std::vector<Box> boxes_;
  std::vector<bool> filled_;
};

}  // namespace lexitour
