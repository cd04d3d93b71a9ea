#include "exact/flaws.hpp"

#include <algorithm>

namespace lexitour::exact {

Flaws::Flaws(const Instance& instance, const Rematcher& rematcher)
    : instance_(&instance), rematcher_(&rematcher), lawful_(instance.cities) {
  for (const auto [least, most] : instance.team) {
    std::fill(lawful_.begin() + least, lawful_.begin() + most + 1, true);
    most_stops_ = std::max<std::size_t>(most_stops_, most);
  }
  // The routes point into it.
  rows_.reserve(instance.most_legs());
}

std::optional<Plan> Flaws::examine(const Matching& matching, std::vector<int>& rows) {
  const int size = static_cast<int>(matching.arc_of.size());
  rows_.clear();
  routes_.clear();
  free_before_.assign(1, 0);
  seen_.assign(size, 0);
  flaw_.reset();
  for (int row = kDepot; row < size; row = std::max(row + 1, instance_->cities)) {
    if (instance_->city_at(rematcher_->column_of(matching, row)) == kDepot) continue;
    const std::size_t first = rows_.size();
    follow(matching, row);
    examine_route(first);
  }
  for (int row = 1; row < instance_->cities; ++row) {
    if (seen_[row] != 0) continue;
    const std::size_t first = rows_.size();
    follow(matching, row);
    consider(first, rows_.size());
  }
  rows.clear();
  if (!flaw_) {
    if (auto plan = handed_out()) return plan;
    consider(0, rows_.size());
  }
  const auto [first, end] = flaw_.value_or(std::pair(0, 0));
  for (std::size_t at = first; at < end; ++at) {
    if (free_before_[at + 1] > free_before_[at]) rows.push_back(rows_[at]);
  }
  return std::nullopt;
}

// Lists the rows up to the depot, or round a loop.
void Flaws::follow(const Matching& matching, int row) {
  do {
    seen_[row] = 1;
    rows_.push_back(row);
    row = rematcher_->column_of(matching, row);
    free_before_.push_back(free_before_.back() + (rematcher_->is_fixed(row) ? 0 : 1));
  } while (instance_->city_at(row) != kDepot && seen_[row] == 0);
}

void Flaws::examine_route(std::size_t first) {
  const std::size_t end = rows_.size();
  routes_.emplace_back(&rows_[first + 1], end - first - 1);
  if (lawful_[end - first - 1]) return;
  consider(first, end);
  // Any stretch of more stops than anyone makes is a flaw by itself.
  for (std::size_t at = first + 1; at + most_stops_ < end; ++at) consider(at, at + most_stops_);
}

void Flaws::consider(std::size_t first, std::size_t end) {
  const auto free = [&](auto range) {
    return free_before_[range.second] - free_before_[range.first];
  };
  const std::pair range(first, end);
  if (!flaw_ || free(range) < free(*flaw_)) flaw_ = range;
}

// Shortest route first, each to the salesman with the lowest most who can take it.
std::optional<Plan> Flaws::handed_out() const {
  std::vector<std::span<const int>> routes = routes_;
  routes.resize(instance_->salesmen());
  std::ranges::stable_sort(routes, {}, &std::span<const int>::size);
  Plan plan = Plan::empty(*instance_);
  std::vector<bool> busy(routes.size());
  for (const auto route : routes) {
    std::optional<int> taker;
    for (int salesman = 0; salesman < instance_->salesmen(); ++salesman) {
      const auto [least, most] = instance_->team[salesman];
      if (busy[salesman] || std::ssize(route) < least || std::ssize(route) > most) continue;
      if (!taker || most < instance_->team[*taker].most) taker = salesman;
    }
    if (!taker) return std::nullopt;
    busy[*taker] = true;
    plan.routes[*taker].assign(route.begin(), route.end());
  }
  return plan;
}

}  // namespace lexitour::exact
