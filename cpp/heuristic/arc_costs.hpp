// What the annealing takes a leg to cost.
//
// A forbidden leg, or a stop that the salesman is not allowed, gets a penalty, so that every order
// of cities has a cost. With facilities, a leg takes the one that is cheapest with its surcharge.
#pragma once

#include <algorithm>
#include <cstddef>

#include "heuristic/facilities.hpp"
#include "model/space.hpp"

namespace lexitour::heuristic {

class ArcCosts {
 public:
  // The facilities must stay in place, as their surcharges change the costs.
  ArcCosts(const Instance& instance, const Facilities& facilities);
  ArcCosts(const ArcCosts&) = delete;
  ArcCosts& operator=(const ArcCosts&) = delete;

  // One table, small enough to stay in registers.
  struct Table {
    const Cost* costs;
    std::size_t places;
    double penalty;
    const Space* space;
    const ArcCosts* repricer;  // only if the rules reprice legs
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
    if (leg > 0 && has_open_starts_) [[unlikely]] {
      leg -= instance_->rules.first_leg(salesman);
    }
    const Cost* costs = costs_ + salesman * salesman_step_ + std::min(leg, last_table_) * leg_step_;
    return {costs, places_, penalty_, space_, repricer_, salesman};
  }
  [[nodiscard]] double operator()(int salesman, int leg, int from, int to) const {
    return from == to ? 0 : table(salesman, leg).between(from, to);
  }
  // For the resources that depend on order: with its true cost, if any of them reads that.
  [[nodiscard]] Leg leg(int salesman, int number, int from, int to) const {
    return {salesman, from, to, costs_are_read_ ? true_cost(salesman, number, from, to) : 0};
  }

  [[nodiscard]] double penalty() const { return penalty_; }
  // More than the rounding errors in the cost of a route.
  [[nodiscard]] double rounding_noise() const { return 1e-10 * penalty_ * instance_->cities; }

 private:
  [[nodiscard, gnu::pure]] double repriced(const Cost* costs, int salesman, int from, int to) const;
  [[nodiscard, gnu::pure]] Cost true_cost(int salesman, int leg, int from, int to) const;

  const Instance* instance_;
  std::size_t places_;
  std::size_t salesman_step_;
  std::size_t leg_step_;
  int last_table_;
  double penalty_;
  const Cost* costs_;
  const Space* space_;
  const ArcCosts* repricer_;
  bool reprices_all_;  // not only the legs to and from a base
  bool has_open_starts_;
  bool costs_are_read_;
};

}  // namespace lexitour::heuristic
