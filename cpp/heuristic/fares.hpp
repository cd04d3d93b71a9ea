// What the annealing takes a leg to cost.
//
// A forbidden leg gets a penalty, so that every order of cities has a cost. With facilities, a leg
// takes the one that is cheapest once each has a surcharge for being scarce.
#pragma once

#include <optional>
#include <vector>

#include "model/incumbent.hpp"
#include "model/instance.hpp"

namespace lexitour::heuristic {

class Fares {
 public:
  explicit Fares(const Instance& instance);

  [[nodiscard]] double operator()(int salesman, int leg, int from, int to) const {
    const std::size_t table = instance_->table_of(salesman, leg);
    const Cost cost = costs_[(table * instance_->cities + from) * instance_->cities + to];
    if (cost != kForbidden) return static_cast<double>(cost);
    return from == to ? 0 : penalty_;
  }

  // Gives each leg of the routes a facility, at the least total. Returns nothing if none fits.
  std::optional<Plan> complete(const std::vector<std::vector<int>>& routes, Work& work);

  // Moves the surcharges towards those of the last completed plan.
  void update_surcharges(Work& work);

 private:
  const Instance* instance_;
  double penalty_;
  std::vector<Cost> surcharges_;
  std::vector<Cost> last_surcharges_;
  std::vector<Cost> cheapest_;
  const Cost* costs_;
};

}  // namespace lexitour::heuristic
