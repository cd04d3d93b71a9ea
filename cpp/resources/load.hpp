// The demands of a route's stops must not add up to more than its salesman's capacity.
#pragma once

#include <algorithm>
#include <cstdint>
#include <utility>
#include <vector>

#include "model/measure.hpp"
#include "model/require.hpp"
#include "resources/resource.hpp"

namespace lexitour {

// What one salesman can carry. It is a plain value, so a loop may keep a copy at hand.
class LoadLimit {
 public:
  LoadLimit() = default;
  explicit LoadLimit(Load capacity) : capacity_(capacity) {}

  [[nodiscard]] bool fits(Load load) const { return load <= capacity_; }
  [[nodiscard]] double excess(Load load) const {
    return static_cast<double>(std::max(Load(0), load - capacity_).units());
  }

 private:
  Load capacity_;
};

class LoadResource : public ResourceDefaults {
 public:
  using Segment = Load;
  static constexpr Tracking kTracking = Tracking::kSum;
  static constexpr bool kReadsCosts = false;

  LoadResource() = default;
  // By city, with 0 for the depot, and by salesman, with kUnbounded for no limit.
  LoadResource(std::vector<Load> demands, std::vector<Load> capacities)
      : demands_(std::move(demands)), capacities_(std::move(capacities)) {}

  [[nodiscard]] bool in_use() const { return !demands_.empty(); }
  void validate(int cities, int salesmen) const {
    require(std::ssize(demands_) == cities && std::ssize(capacities_) == salesmen,
            "loads need an entry for each city and each salesman");
    for (const Load demand : demands_) {
      require(Load(0) <= demand && demand <= Load(kLargestSum / (cities - 1)),
              "a demand is out of range");
    }
  }

  [[nodiscard]] Load at_stop(int city) const { return demands_[city]; }
  [[nodiscard]] LoadLimit limit(int salesman) const { return LoadLimit(capacities_[salesman]); }
  [[nodiscard]] bool fits(int salesman, Load load) const { return limit(salesman).fits(load); }
  [[nodiscard]] double excess(int salesman, Load load) const {
    return limit(salesman).excess(load);
  }

  static Load at_start(int /*salesman*/) { return {}; }
  static Load at_end(int /*salesman*/) { return {}; }
  [[nodiscard]] Load append(Load head, const Leg& leg) const { return head + at_stop(leg.to); }
  [[nodiscard]] Load prepend(const Leg& leg, Load tail) const { return at_stop(leg.from) + tail; }
  [[nodiscard]] double excess(Load head, const Leg& leg, Load tail) const {
    return excess(leg.salesman, head + tail);
  }
  [[nodiscard]] bool dominates(int salesman, Load one, Load other) const {
    return one <= other || capacities_[salesman] >= Load(kUnbounded);
  }
  static Load best_of(Load one, Load other) { return std::min(one, other); }

  static Properties properties() { return {.reversible = true, .order_free = true}; }
  [[nodiscard]] bool interchangeable(int city, int other) const {
    return demands_[city] == demands_[other];
  }
  [[nodiscard]] Load vehicle_key(int salesman) const { return capacities_[salesman]; }

  [[nodiscard]] std::vector<Packing> packings() const {
    Packing packing;
    for (const Load demand : demands_) packing.sizes.push_back(demand.units());
    for (const Load capacity : capacities_) packing.rooms.push_back(capacity.units());
    return {packing};
  }
  [[nodiscard]] std::vector<Consumption> consumptions(int salesman, int cities,
                                                      std::span<const Leg> legs) const {
    return {Consumption::up_to(capacities_[salesman].units(), cities, legs,
                               [&](const Leg& leg) { return at_stop(leg.to).units(); })};
  }
  static bool consumptions_suffice() { return true; }
  [[nodiscard]] double unit_penalty(double detour) const {
    return detour / packings().front().mean_size();
  }

 private:
  std::vector<Load> demands_;
  std::vector<Load> capacities_;
};

}  // namespace lexitour
