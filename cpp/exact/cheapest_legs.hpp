// What each leg costs at least, for the bounds that ignore who takes it: in its cheapest table, at
// the best pace, and from or to the nearest base. Service is left out, as it is paid for all stops.
#pragma once

#include <algorithm>
#include <vector>

#include "model/instance.hpp"
#include "model/space.hpp"

namespace lexitour::exact {

class CheapestLegs {
 public:
  explicit CheapestLegs(const Instance& instance);

  [[nodiscard]] const Instance& instance() const { return *instance_; }

  // Not for points. A city's leg to itself is its skip().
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
  // For points: no leg from the city into the region costs less.
  [[nodiscard]] Cost gap(int city, int region) const {
    return paced(instance_->space->gap(city, region), instance_->rules.least_pace);
  }
  // What leaving a city out adds to the service of all stops, or kForbidden.
  [[nodiscard]] Cost skip(int city) const {
    const Rules& rules = instance_->rules;
    return rules.may_skip(city) ? rules.skip_costs[city] - rules.service_at(city) : kForbidden;
  }

 private:
  void measure_bases();
  [[nodiscard]] Cost between_places(int from, int to) const;
  [[nodiscard]] Cost with_rules(int from, int to) const;

  const Instance* instance_;
  std::vector<Cost> out_;    // by city, from the nearest start; empty without rules
  std::vector<Cost> home_;   // to the nearest end
  std::vector<Cost> least_;  // empty if the one table serves
};

}  // namespace lexitour::exact
