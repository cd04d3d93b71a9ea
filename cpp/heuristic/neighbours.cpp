#include "heuristic/neighbours.hpp"

#include <algorithm>
#include <numeric>
#include <utility>

namespace lexitour::heuristic {
namespace {

constexpr int kMostNeighbours = 40;
constexpr int kMostTables = 4;
constexpr std::size_t kRankOfGoodLeg = 6;

std::vector<int> tables_to_read(const Instance& instance) {
  if (instance.by == CostKind::kLeg) return {instance.tables / 2};
  std::vector<int> tables(std::min(instance.tables, kMostTables));
  std::iota(tables.begin(), tables.end(), 0);
  return tables;
}

void find_closeness(const Instance& instance, std::span<const int> tables, int city,
                    std::vector<Cost>& closeness) {
  std::ranges::fill(closeness, kForbidden);
  for (const int table : tables) {
    const Cost* costs = instance.row(table, city);
    for (int other = 1; other < instance.cities; ++other) {
      const Cost back = instance.symmetric ? costs[other] : instance.cost(table, other, city);
      closeness[other] = std::min({closeness[other], costs[other], back});
    }
  }
}

// The mean, without the largest tenth: those may be huge costs that no plan needs.
double trimmed_mean(std::vector<double> figures) {
  std::ranges::sort(figures);
  figures.resize(figures.size() - figures.size() / 10);
  return std::reduce(figures.begin(), figures.end()) / static_cast<double>(figures.size());
}

}  // namespace

Neighbours::Neighbours(const Instance& instance)
    : count_(std::min(kMostNeighbours, instance.cities - 2)), lists_(instance.cities * count_) {
  const int cities = instance.cities;
  const std::vector<int> tables = tables_to_read(instance);
  std::vector<Cost> closeness(cities);
  std::vector<std::pair<Cost, int>> others(cities - 2);
  std::vector<double> detours;
  for (int city = 1; city < cities && count_ > 0; ++city) {
    find_closeness(instance, tables, city, closeness);
    // Ties go to the next cities in number, so that equal places do not all list the same few.
    const auto ahead = [&](int steps) {
      return city + steps - (city + steps < cities ? 0 : cities - 1);
    };
    for (int steps = 1; steps < cities - 1; ++steps)
      others[steps - 1] = {closeness[ahead(steps)], steps};
    std::ranges::partial_sort(others, others.begin() + static_cast<int>(count_));
    for (std::size_t rank = 0; rank < count_; ++rank) {
      lists_[city * count_ + rank] = ahead(others[rank].second);
    }
    // Among many stops at one place, the next dearer leg may lie beyond the list.
    Cost good = kForbidden;
    for (const auto& [cost, steps] :
         std::span(others).subspan(std::min(kRankOfGoodLeg, count_ / 2))) {
      if (cost > others[0].first) good = std::min(good, cost);
    }
    if (good != kForbidden) detours.push_back(static_cast<double>(good - others[0].first));
  }
  if (!detours.empty()) typical_detour_ = trimmed_mean(std::move(detours));
}

}  // namespace lexitour::heuristic
