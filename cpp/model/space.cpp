#include "model/space.hpp"

#include <bit>
#include <functional>

#include "model/require.hpp"

namespace lexitour {
namespace {

struct Placed {
  Point point;
  int origin;
};

Box joined(Box box, const Box& other) {
  for (int axis = 0; axis < 3; ++axis) {
    box.low[axis] = std::min(box.low[axis], other.low[axis]);
    box.high[axis] = std::max(box.high[axis], other.high[axis]);
  }
  return box;
}

template <class Item, class ToPoint = std::identity>
Box box_around(std::span<Item> items, ToPoint to_point = {}) {
  require(!items.empty(), "a space needs points");
  Box box{std::invoke(to_point, items[0]), std::invoke(to_point, items[0])};
  for (const Item& item : items) {
    box = joined(box, {std::invoke(to_point, item), std::invoke(to_point, item)});
  }
  return box;
}

// The first half of each region is filled before the second.
void arrange(std::span<Placed> stops, std::size_t leaf_size) {
  if (stops.size() <= leaf_size) return;
  const Box box = box_around(stops, &Placed::point);
  const int axis =
      std::ranges::max({0, 1, 2}, {}, [&](int at) { return box.high[at] - box.low[at]; });
  const std::size_t half = std::bit_ceil(stops.size()) / 2;
  std::ranges::nth_element(stops, stops.begin() + static_cast<std::ptrdiff_t>(half), {},
                           [=](const Placed& stop) { return stop.point[axis]; });
  arrange(stops.first(half), leaf_size);
  arrange(stops.subspan(half), leaf_size);
}

}  // namespace

Space::Space(std::span<const Point> points, std::string_view metric, std::span<const int> bases,
             int legs)
    : ruler_(metric, box_around(points), kLargestSum / std::max(1, legs)),
      cities_(static_cast<int>(points.size() + 1 - std::min(bases.size(), points.size()))),
      leaves_(static_cast<int>(
          std::bit_ceil(static_cast<unsigned>(cities_ + kLeafSize - 2) / kLeafSize))),
      filled_(regions()) {
  require(!bases.empty(), "a space needs a depot");
  std::vector<bool> is_base(points.size());
  for (const int base : bases) {
    require(0 <= base && base < std::ssize(points) && !is_base[base], "no such base");
    is_base[base] = true;
  }
  std::vector<Placed> placed;
  placed.reserve(points.size());
  const auto place = [&](int origin) { placed.push_back({points[origin], origin}); };
  place(bases.front());
  for (int origin = 0; origin < std::ssize(points); ++origin) {
    if (!is_base[origin]) place(origin);
  }
  arrange(std::span(placed).subspan(1), kLeafSize);
  std::ranges::for_each(bases.subspan(1), place);
  for (const auto& [point, origin] : placed) {
    points_.push_back(point);
    origins_.push_back(origin);
  }
  for (int city = 1; city < cities(); city += kLeafSize) {
    for (int region = leaf_of(city); region > 0; region /= 2) filled_[region] = true;
  }
  summarise(boxes_, [&](int city) { return Box{points_[city], points_[city]}; }, joined);
}

}  // namespace lexitour
