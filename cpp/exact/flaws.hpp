// Finds why an assignment is not a plan: a set of its legs that no plan holds all of.
#pragma once

#include <optional>
#include <span>
#include <vector>

#include "exact/rematcher.hpp"
#include "model/incumbent.hpp"

namespace lexitour::exact {

class Flaws {
 public:
  Flaws(const Instance& instance, const Rematcher& rematcher);

  // Returns the assignment as a plan if it is one. Otherwise `rows` gets the legs that are not
  // fixed yet, of the flaw that has fewest.
  std::optional<Plan> examine(const Matching& matching, std::vector<int>& rows);

 private:
  void follow(const Matching& matching, int row);
  void examine_route(std::size_t first);
  void consider(std::size_t first, std::size_t end);
  [[nodiscard]] std::optional<Plan> handed_out() const;

  const Instance* instance_;
  const Rematcher* rematcher_;
  std::vector<bool> lawful_;  // by number of stops: whether some salesman may make so many
  std::size_t most_stops_ = 0;

  std::vector<int> rows_;         // route by route, and then loop by loop
  std::vector<int> free_before_;  // how many of the earlier rows have legs that are not fixed
  std::vector<char> seen_;
  std::vector<std::span<const int>> routes_;                 // their stops
  std::optional<std::pair<std::size_t, std::size_t>> flaw_;  // a range of rows_
};

}  // namespace lexitour::exact
