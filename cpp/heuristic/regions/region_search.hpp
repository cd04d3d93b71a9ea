// What one thread does with one region of a plan.
#pragma once

#include <utility>

#include "heuristic/regions/regions.hpp"
#include "model/neighbours.hpp"

namespace lexitour::heuristic {

// The factor of the temperature for a move at this city. One temperature would melt a town while
// the country around it is frozen.
float heat_at(const Instance& instance, const Neighbours& neighbours, int city);

class RegionSearch {
 public:
  RegionSearch() = default;
  RegionSearch(const RegionSearch&) = delete;
  RegionSearch& operator=(const RegionSearch&) = delete;
  virtual ~RegionSearch() = default;

  // Takes a copy of the region's routes, which must keep every rule.
  virtual void take(Region region, const Routes& routes) = 0;
  // Does about this much work, and touches nothing shared.
  virtual void advance(Work budget, double temperature) = 0;
  // Puts newer routes that keep every rule in place of those that it took, if it has any.
  virtual void give_back(Routes& routes) const = 0;

  // What it has done since the last call.
  Work take_work() {
    granted_ -= work_;
    return std::exchange(work_, 0);
  }

 protected:
  Work work_ = 0;
  Work granted_ = 0;
};

}  // namespace lexitour::heuristic
