#include "model/neighbours.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "model/space.hpp"

namespace lexitour {
namespace {

constexpr int kMostNeighbours = 40;
constexpr int kMostTables = 4;
constexpr std::size_t kRankOfGoodLeg = 6;

// Such a problem gets too few moves a city for the farther neighbours to matter.
constexpr int kManyCities = 20'000;
constexpr int kNeighboursAmongMany = 16;

// For points, which are otherwise never compared with all others.
constexpr int kMostFullRankings = 16;
constexpr std::size_t kPointsRankedForEachListed = 3;

// The mean, without the largest tenth: those may be huge costs that no plan needs.
double trimmed_mean(std::vector<double> figures) {
  const auto end = figures.end() - std::ssize(figures) / 10;
  std::ranges::nth_element(figures, end);
  return std::accumulate(figures.begin(), end, 0.0) / static_cast<double>(end - figures.begin());
}

}  // namespace

Neighbours::Neighbours(const Instance& instance)
    : instance_(&instance),
      count_(instance.cities > kManyCities ? kNeighboursAmongMany
                                           : std::min(kMostNeighbours, instance.cities - 2)),
      listing_(list_all()) {}

Task Neighbours::list_all() {
  const bool has_points = instance_->space != nullptr;
  lists_.resize(instance_->cities * count_);
  Ranking ranking;
  std::vector<double> detours;
  std::vector<double> good_legs;
  for (int city = 1, full_rankings = 0; city < instance_->cities && count_ > 0; ++city) {
    Work work = has_points ? rank_nearby_stops(city, ranking, count_)
                           : rank_every_stop(city, ranking, count_);
    // Among many stops at one place, the next dearer leg lies beyond the list.
    const Cost best = ranking.front().first;
    if (has_points && ranking.back().first == best && ++full_rankings <= kMostFullRankings) {
      work += rank_every_stop(city, ranking, count_);
    }
    for (std::size_t rank = 0; rank < count_; ++rank) {
      lists_[city * count_ + rank] = ranking[rank].second;
    }
    Cost good = kForbidden;
    for (std::size_t rank = std::min(kRankOfGoodLeg, count_ / 2); rank < ranking.size(); ++rank) {
      if (ranking[rank].first > best) good = std::min(good, ranking[rank].first);
    }
    if (good != kForbidden) {
      detours.push_back(static_cast<double>(good - best));
      good_legs.push_back(std::abs(static_cast<double>(good)));
    }
    co_yield work;
  }
  if (!detours.empty()) {
    typical_detour_ = trimmed_mean(std::move(detours)) * instance_->rules.typical_factor;
  }
  if (count_ == 0 || !instance_->rules.resources.in_use<OrderDependent>()) co_return;
  const double typical_leg = good_legs.empty() ? 1 : trimmed_mean(std::move(good_legs));
  for (Task task = list_compatible(typical_leg); !task.done();) co_yield task.step();
}

Task Neighbours::list_compatible(double typical_leg) {
  const Resources& resources = instance_->rules.resources;
  const auto others = static_cast<std::size_t>(instance_->cities - 2);
  const std::size_t nearby = std::min(others, kPointsRankedForEachListed * count_);
  std::vector<int> lists(lists_.size());
  Ranking ranking;
  std::vector<std::pair<double, int>> remotenesses;
  for (int city = 1; city < instance_->cities; ++city) {
    const Work work = instance_->space != nullptr ? rank_nearby_stops(city, ranking, nearby)
                                                  : rank_every_stop(city, ranking, 0);
    remotenesses.clear();
    for (const auto& [cost, other] : ranking) {
      const double apart = typical_leg * resources.remoteness(city, other);
      remotenesses.emplace_back(static_cast<double>(cost) + apart, other);
    }
    std::ranges::partial_sort(remotenesses, remotenesses.begin() + static_cast<int>(count_));
    for (std::size_t rank = 0; rank < count_; ++rank) {
      lists[city * count_ + rank] = remotenesses[rank].second;
    }
    co_yield work + 25 * std::ssize(ranking);
  }
  compatible_ = std::move(lists);
}

Work Neighbours::rank_every_stop(int city, Ranking& ranking, std::size_t count) const {
  const Instance& instance = *instance_;
  const int stops = instance.cities - 1;
  const int first_table = instance.by == CostKind::kLeg ? instance.tables / 2 : 0;
  const int tables = instance.by == CostKind::kLeg ? 1 : std::min(instance.tables, kMostTables);
  // Ties go to the next cities in number, so that equal places do not all list the same few.
  const auto ahead = [&](int steps) { return city + steps - (city + steps <= stops ? 0 : stops); };
  ranking.resize(stops - 1);
  for (int steps = 1; steps < stops; ++steps) {
    Cost least = kForbidden;
    for (int table = first_table; table < first_table + tables; ++table) {
      least = std::min(least, instance.leg(table, city, ahead(steps)));
      if (!instance.symmetric) least = std::min(least, instance.leg(table, ahead(steps), city));
    }
    ranking[steps - 1] = {least, steps};
  }
  std::ranges::partial_sort(ranking, ranking.begin() + static_cast<int>(count));
  for (auto& [cost, other] : ranking) other = ahead(other);
  return Work{stops} * tables * (instance.symmetric ? 6 : 15);
}

Work Neighbours::rank_nearby_stops(int city, Ranking& ranking, std::size_t count) const {
  const Space& space = *instance_->space;
  ranking.assign(count, {kForbidden, city});
  Work work = 300;
  const auto visit = [&](int other) {
    const Cost cost = space.cost(city, other);
    work += 40;
    if (other == city || cost >= ranking.back().first) return;
    std::size_t at = count - 1;
    for (; at > 0 && ranking[at - 1].first > cost; --at) ranking[at] = ranking[at - 1];
    ranking[at] = {cost, other};
  };
  space.search(
      city, ranking.back().first, [&](int region) { return space.gap(city, region); }, visit);
  return work;
}

}  // namespace lexitour
