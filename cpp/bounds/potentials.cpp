#include "bounds/potentials.hpp"

#include <algorithm>
#include <functional>
#include <ranges>

namespace lexitour::bounds {
namespace {

constexpr double kFlattestStart = 0.1;
constexpr double kSteepening = 0.2;
constexpr double kOwnStepSize = 0.2;  // relative to the step size of the degree multipliers
constexpr double kShareOfNewSubgradient = 0.1;

}  // namespace

Cost Potentials::constant_term() const {
  Cost sum = 0;
  for (FewestVehicles::Count count; const Stop& stop : stops_) {
    sum += fewest_vehicles_.add(count, stop.city) * weights_->multipliers.potentials[stop.city];
  }
  return 2 * sum;
}

// For each stop in the order of stops_: its edges to later stops or the depot, less its edges to
// earlier stops.
std::vector<int> Potentials::descents(std::span<const Edge> edges) const {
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

void Potentials::move(std::span<const Edge> edges, double decay, double step_size) {
  const bool first = stops_.empty();
  for (int city = 1; first && city < weights_->instance().cities; ++city) {
    const Cost trip =
        weights_->depot_edge(city, true).value + weights_->depot_edge(city, false).value;
    stops_.push_back({static_cast<double>(std::max(Cost{0}, trip)) / 2, 0, city});
  }
  if (first) std::ranges::sort(stops_, std::greater(), &Stop::potential);
  const std::vector<int> down = descents(edges);

  // This loop replaces each potential by its drop to the next stop. The next loop sums them again.
  FewestVehicles::Count count;
  for (int rank = 0, crossing = 0; Stop& stop : stops_) {
    fewest_vehicles_.add(count, stop.city);
    crossing += down[rank];
    // Each stop accounts for its share of the two crossings that a full vehicle makes.
    stop.direction += kShareOfNewSubgradient *
                      (2 * fewest_vehicles_.share(count, stop.city) - down[rank] - stop.direction);
    const double lack =
        count.routes == 0 ? -1 : std::max(-1.0, 1 - crossing / (2.0 * count.routes));
    stop.potential -= ++rank < std::ssize(stops_) ? stops_[rank].potential : 0;
    stop.potential *= first ? std::max(kFlattestStart, lack) : 1 + kSteepening * decay * lack;
  }
  for (double level = 0; Stop& stop : std::views::reverse(stops_)) {
    level += stop.potential;
    stop.potential = std::clamp(level + kOwnStepSize * step_size * stop.direction, 0.0,
                                static_cast<double>(weights_->largest()));
    weights_->multipliers.potentials[stop.city] = static_cast<Cost>(stop.potential);
  }
  std::ranges::sort(stops_, std::greater(), &Stop::potential);
}

}  // namespace lexitour::bounds
