#include "exact/relief.hpp"

#include <algorithm>
#include <functional>
#include <ranges>

namespace lexitour::exact {
namespace {

constexpr double kFlattestStart = 0.1;
constexpr double kSteepening = 0.2;
constexpr double kOwnReach = 0.2;  // of the reach of a price
constexpr double kShareOfNewSlope = 0.1;

}  // namespace

Cost Relief::least_climb() const {
  Cost climb = 0;
  for (Rooms::Count count; const Stop& stop : stops_) {
    climb += rooms_.add(count, stop.city) * legs_->prices.heights[stop.city];
  }
  return 2 * climb;
}

// By rank: the legs that go down from that stop, less those that go up.
std::vector<int> Relief::descents(std::span<const Edge> edges) const {
  const int stops = static_cast<int>(stops_.size());
  std::vector<int> ranks(stops + 1, stops);
  for (int rank = 0; rank < stops; ++rank) ranks[stops_[rank].city] = rank;
  std::vector<int> descents(stops + 1);
  for (const Edge& edge : edges) {
    ++descents[std::min(ranks[edge.one], ranks[edge.other])];
    --descents[std::max(ranks[edge.one], ranks[edge.other])];
  }
  return descents;
}

void Relief::move(std::span<const Edge> edges, double pace, double reach) {
  const bool first = stops_.empty();
  for (int city = 1; first && city < legs_->instance().cities; ++city) {
    stops_.push_back(
        {static_cast<double>(std::max(Cost{0}, legs_->edge(kDepot, city).value)), 0, city});
  }
  if (first) std::ranges::sort(stops_, std::greater(), &Stop::height);
  const std::vector<int> down = descents(edges);

  // For now each height becomes the drop to the next stop.
  Rooms::Count count;
  for (int rank = 0, crossing = 0; Stop& stop : stops_) {
    rooms_.add(count, stop.city);
    crossing += down[rank];
    // Each stop of a full route bears its share of the way up and down.
    stop.direction +=
        kShareOfNewSlope * (2 * rooms_.share(count, stop.city) - down[rank] - stop.direction);
    const double lack =
        count.routes == 0 ? -1 : std::max(-1.0, 1 - crossing / (2.0 * count.routes));
    stop.height -= ++rank < std::ssize(stops_) ? stops_[rank].height : 0;
    stop.height *= first ? std::max(kFlattestStart, lack) : 1 + kSteepening * pace * lack;
  }
  for (double level = 0; Stop& stop : std::views::reverse(stops_)) {
    level += stop.height;
    stop.height = std::clamp(level + kOwnReach * reach * stop.direction, 0.0,
                             static_cast<double>(legs_->largest()));
    legs_->prices.heights[stop.city] = static_cast<Cost>(stop.height);
  }
  std::ranges::sort(stops_, std::greater(), &Stop::height);
}

}  // namespace lexitour::exact
