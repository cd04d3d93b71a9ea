// The least that each leg can cost, for the bounds that ignore which salesman takes it. That is its
// cost in the cheapest table, with the most favourable factor, and from or to the nearest base.
// Service is left out, because the bounds add it once for all stops.
#pragma once

#include <algorithm>
#include <vector>

#include "model/instance.hpp"
#include "model/space.hpp"

namespace lexitour::bounds {

class CheapestLegs {
 public:
  explicit CheapestLegs(const Instance& instance);

  [[nodiscard]] const Instance& instance() const { return *instance_; }

  // A row of the matrix, whose diagonal holds skip(). Not available if costs are given by points.
  [[nodiscard]] const Cost* row(int from) const {
    if (least_.empty()) return instance_->row(0, from);
    return &least_[static_cast<std::size_t>(from) * instance_->cities];
  }

  [[nodiscard]] Cost cost(int from, int to) const {
    if (instance_->space == nullptr) return row(from)[to];
    return out_.empty() ? instance_->space->cost(from, to) : with_rules(from, to);
  }
  [[nodiscard]] Cost either_way(int one, int other) const {
    const Cost there = cost(one, other);
    return instance_->reversible ? there : std::min(there, cost(other, one));
  }
  // A lower bound on every leg from the city into a region. Only if costs are given by points.
  [[nodiscard]] Cost gap(int city, int region) const {
    return multiplied(instance_->space->gap(city, region), instance_->rules.least_factor);
  }
  // The skip cost of a city less the service that skipping saves, or kForbidden if it must be
  // visited.
  [[nodiscard]] Cost skip(int city) const {
    const Rules& rules = instance_->rules;
    return rules.may_skip(city) ? rules.skip_costs[city] - rules.service_at(city) : kForbidden;
  }

 private:
  void measure_bases();
  [[nodiscard]] Cost between_places(int from, int to) const;
  [[nodiscard]] Cost with_rules(int from, int to) const;

  const Instance* instance_;
  std::vector<Cost> out_;    // by city: the leg from the nearest start; empty without rules
  std::vector<Cost> home_;   // by city: the leg to the nearest end
  std::vector<Cost> least_;  // empty if the instance's only table can be used as it is
};

}  // namespace lexitour::bounds
