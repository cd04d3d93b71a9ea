#include "bounds/assignment_search/violation_finder.hpp"

#include <algorithm>

namespace lexitour::bounds {

ViolationFinder::ViolationFinder(const Instance& instance, const IncrementalAssignment& incremental)
    : instance_(&instance), incremental_(&incremental), valid_count_(instance.cities) {
  for (const auto [least, most] : instance.team) {
    std::fill(valid_count_.begin() + least, valid_count_.begin() + most + 1, true);
    most_stops_ = std::max<std::size_t>(most_stops_, most);
  }
  // routes_ points into rows_, which must therefore never be reallocated.
  rows_.reserve(instance.most_legs());
}

std::optional<Plan> ViolationFinder::examine(const Matching& matching, std::vector<int>& rows) {
  const int size = static_cast<int>(matching.arc_of.size());
  rows_.clear();
  routes_.clear();
  free_before_.assign(1, 0);
  seen_.assign(size, 0);
  violation_.reset();
  for (int row = kDepot; row < size; row = std::max(row + 1, instance_->cities)) {
    if (instance_->city_at(incremental_->column_of(matching, row)) == kDepot) continue;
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
  if (!violation_) {
    if (auto plan = assign_routes()) return plan;
    consider(0, rows_.size());
  }
  const auto [first, end] = violation_.value_or(std::pair(0, 0));
  for (std::size_t at = first; at < end; ++at) {
    if (free_before_[at + 1] > free_before_[at]) rows.push_back(rows_[at]);
  }
  return std::nullopt;
}

// Appends the rows from this one on, until it reaches the depot or closes a subtour.
void ViolationFinder::follow(const Matching& matching, int row) {
  do {
    seen_[row] = 1;
    rows_.push_back(row);
    row = incremental_->column_of(matching, row);
    free_before_.push_back(free_before_.back() + (incremental_->is_fixed(row) ? 0 : 1));
  } while (instance_->city_at(row) != kDepot && seen_[row] == 0);
}

void ViolationFinder::examine_route(std::size_t first) {
  const std::size_t end = rows_.size();
  routes_.emplace_back(&rows_[first + 1], end - first - 1);
  if (valid_count_[end - first - 1]) return;
  consider(first, end);
  // Any path with more stops than any salesman may make is a violation in itself.
  for (std::size_t at = first + 1; at + most_stops_ < end; ++at) consider(at, at + most_stops_);
}

void ViolationFinder::consider(std::size_t first, std::size_t end) {
  const auto free = [&](auto range) {
    return free_before_[range.second] - free_before_[range.first];
  };
  const std::pair range(first, end);
  if (!violation_ || free(range) < free(*violation_)) violation_ = range;
}

// Matches routes to salesmen greedily, which is exact for intervals. It takes the shortest route
// first, and gives each to the free salesman with the lowest maximum who may make that many stops.
std::optional<Plan> ViolationFinder::assign_routes() const {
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

}  // namespace lexitour::bounds
