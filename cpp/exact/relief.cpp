#include "exact/relief.hpp"

#include <algorithm>
#include <functional>
#include <ranges>
#include <utility>

namespace lexitour::exact {
namespace {

constexpr double kFlattestStart = 0.1;
constexpr double kSteepening = 0.2;
constexpr double kOwnReach = 0.2;  // of the reach of a price
constexpr double kShareOfNewSlope = 0.1;

// Puts in their sorted places the heights at these ranks, which count from `first`.
void select(std::span<Cost> heights, std::span<const int> ranks, int first) {
  if (ranks.empty()) return;
  const std::size_t middle = ranks.size() / 2;
  const int at = ranks[middle] - first;
  std::ranges::nth_element(heights, heights.begin() + at, std::greater());
  select(heights.first(at), ranks.first(middle), first);
  select(heights.subspan(at + 1), ranks.subspan(middle + 1), first + at + 1);
}

}  // namespace

Relief::Relief(PricedLegs& legs) : legs_(&legs), mosts_(legs.instance().mosts_of_fewest_routes()) {}

Cost Relief::least_climb() const {
  if (stops_.empty()) return 0;
  std::vector<Cost> heights = legs_->prices.heights;
  std::vector<int> ranks;
  ranks.reserve(mosts_.size());
  for (int rank = 0; const int most : mosts_) ranks.push_back(std::exchange(rank, rank + most));
  select(heights, ranks, 0);
  Cost climb = 0;
  for (const int rank : ranks) climb += heights[rank];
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
  std::ranges::sort(stops_, std::greater(), &Stop::height);
  const std::vector<int> down = descents(edges);

  // For now each height becomes the drop to the next stop.
  for (int rank = 0, crossing = 0, routes = 0, room = 0; Stop& stop : stops_) {
    if (room-- == 0) room = mosts_[routes++] - 1;
    crossing += down[rank];
    // Each stop of a full route bears an equal share of its way up and down.
    stop.direction += kShareOfNewSlope * (2.0 / mosts_[routes - 1] - down[rank] - stop.direction);
    const double lack = std::max(-1.0, 1 - crossing / (2.0 * routes));
    stop.height -= ++rank < std::ssize(stops_) ? stops_[rank].height : 0;
    stop.height *= first ? std::max(kFlattestStart, lack) : 1 + kSteepening * pace * lack;
  }
  for (double level = 0; Stop& stop : std::views::reverse(stops_)) {
    level += stop.height;
    stop.height = std::clamp(level + kOwnReach * reach * stop.direction, 0.0,
                             static_cast<double>(legs_->largest()));
    legs_->prices.heights[stop.city] = static_cast<Cost>(stop.height);
  }
}

}  // namespace lexitour::exact
