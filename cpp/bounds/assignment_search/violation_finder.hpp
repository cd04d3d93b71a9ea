// Finds why an assignment is not a plan. A violation is a set of its legs that no plan uses all of:
// a subtour, a route with a number of stops that nobody may make, or a path that is too long for
// everybody. If the routes are valid one by one but cannot be shared among the team, it is the
// whole assignment.
#pragma once

#include <optional>
#include <span>
#include <vector>

#include "bounds/assignment_search/incremental_assignment.hpp"
#include "model/incumbent.hpp"

namespace lexitour::bounds {

class ViolationFinder {
 public:
  ViolationFinder(const Instance& instance, const IncrementalAssignment& incremental);

  // Returns the assignment as a plan if it is one. Otherwise it picks the violation with the fewest
  // legs that are not fixed, and writes the rows of those legs to `rows`.
  std::optional<Plan> examine(const Matching& matching, std::vector<int>& rows);

 private:
  void follow(const Matching& matching, int row);
  void examine_route(std::size_t first);
  void consider(std::size_t first, std::size_t end);
  [[nodiscard]] std::optional<Plan> assign_routes() const;

  const Instance* instance_;
  const IncrementalAssignment* incremental_;
  std::vector<bool> valid_count_;  // by number of stops: whether some salesman may make so many
  std::size_t most_stops_ = 0;

  std::vector<int> rows_;         // the rows of each route in turn, and then of each subtour
  std::vector<int> free_before_;  // how many of the earlier rows have legs that are not fixed
  std::vector<char> seen_;
  std::vector<std::span<const int>> routes_;                      // the stops of each route
  std::optional<std::pair<std::size_t, std::size_t>> violation_;  // a range of rows_
};

}  // namespace lexitour::bounds
