// What the annealing takes a leg to cost.
//
// A forbidden leg, or a stop that the salesman is not allowed, gets a penalty, so that every order
// of cities has a cost. With facilities, a leg takes the one that is cheapest once each has a
// surcharge for being scarce.
#pragma once

#include <algorithm>
#include <optional>
#include <vector>

#include "model/incumbent.hpp"
#include "model/space.hpp"

namespace lexitour::heuristic {

class Fares {
 public:
  explicit Fares(const Instance& instance);
  Fares(const Fares&) = delete;
  Fares& operator=(const Fares&) = delete;

  // One table, small enough to stay in registers.
  struct Table {
    const Cost* costs;
    std::size_t places;
    double penalty;
    const Space* space;
    const Fares* repricer;  // only if the rules reprice legs
    int salesman;

    [[nodiscard]] double between(int from, int to) const {
      if (repricer != nullptr && (repricer->reprices_all_ || from == kDepot || to == kDepot))
          [[unlikely]] {
        return repricer->repriced(costs, salesman, from, to);
      }
      if (space != nullptr) return static_cast<double>(space->cost(from, to));
      return std::min(static_cast<double>(costs[from * places + to]), penalty);
    }

    // Between two places, whoever travels.
    [[nodiscard]] Cost entry(int from, int to) const {
      return space != nullptr ? space->cost(from, to) : costs[from * places + to];
    }
  };

  // A route that is longer than the counts allow may have legs past the last table.
  [[nodiscard]] Table table(int salesman, int leg) const {
    const Cost* costs = costs_ + salesman * salesman_step_ + std::min(leg, last_table_) * leg_step_;
    return {costs, places_, penalty_, space_, repricer_, salesman};
  }

  [[nodiscard]] double operator()(int salesman, int leg, int from, int to) const {
    return from == to ? 0 : table(salesman, leg).between(from, to);
  }

  [[nodiscard]] double penalty() const { return penalty_; }

  // More than the rounding errors in the cost of a route.
  [[nodiscard]] double rounding_noise() const { return 1e-10 * penalty_ * instance_->cities; }

  // Gives each leg of the routes a facility, at the least total. Returns nothing if none fits.
  std::optional<Plan> complete(const std::vector<std::vector<int>>& routes, Work& work);

  // Moves the surcharges towards those of the last completed plan.
  void update_surcharges(Work& work);

 private:
  [[nodiscard, gnu::pure]] double repriced(const Cost* costs, int salesman, int from, int to) const;

  const Instance* instance_;
  std::size_t places_;
  std::size_t salesman_step_;
  std::size_t leg_step_;
  int last_table_;
  double penalty_;
  std::vector<Cost> surcharges_;
  std::vector<Cost> last_surcharges_;
  std::vector<Cost> cheapest_;
  const Cost* costs_;
  const Space* space_;
  const Fares* repricer_;
  bool reprices_all_;  // not only the legs to and from a base
};

}  // namespace lexitour::heuristic
