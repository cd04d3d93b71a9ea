// The problem as the compiled engines see it: whole costs, and the depot as city 0.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <span>
#include <vector>

namespace lexitour {

using Cost = std::int64_t;

// Effort, counted rather than timed so that runs repeat. One unit is a nanosecond or two.
using Work = std::int64_t;

inline constexpr int kDepot = 0;
inline constexpr Cost kForbidden = std::numeric_limits<Cost>::max();
inline constexpr Cost kUnbounded = Cost{1} << 62;

// No plan's legs sum to more than this in magnitude, which leaves headroom for prices.
inline constexpr Cost kLargestSum = Cost{1} << 59;

// Rounds up. `parts` must be positive.
inline Cost divided_up(Cost sum, Cost parts) { return sum / parts + (sum % parts > 0 ? 1 : 0); }

enum class CostKind : std::uint8_t { kShared, kSalesman, kLeg, kFacility };
enum class Objective : std::uint8_t { kTotal, kLongest };

struct StopRange {
  int least;
  int most;
};

class Space;

struct Instance {
  int cities = 0;
  int tables = 0;
  std::span<const Cost> costs;   // tables x cities x cities, with a forbidden diagonal
  const Space* space = nullptr;  // in place of `costs`, as the one table
  CostKind by = CostKind::kShared;
  Objective objective = Objective::kTotal;
  std::vector<StopRange> team;
  std::vector<int> facility_limits;  // empty unless costs are by facility
  Cost route_cap = kUnbounded;       // the most that any one route may cost

  Cost cheapest = 0;      // of the legs, if that is below 0
  Cost dearest = 0;       // if that is above 0
  bool symmetric = true;  // every table

  [[nodiscard]] int salesmen() const { return static_cast<int>(team.size()); }
  [[nodiscard]] int facilities() const { return static_cast<int>(facility_limits.size()); }
  [[nodiscard]] bool longest() const { return objective == Objective::kLongest; }

  // These two need tables.
  [[nodiscard]] const Cost* row(int table, int from) const {
    return &costs[(static_cast<std::size_t>(table) * cities + from) * cities];
  }
  [[nodiscard]] Cost cost(int table, int from, int to) const { return row(table, from)[to]; }

  [[nodiscard]] Cost leg(int table, int from, int to) const {
    return space == nullptr ? cost(table, from, to) : distance(from, to);
  }
  [[nodiscard]] Cost distance(int from, int to) const;

  // The table that prices a leg of a route, where the choice is not a facility's.
  [[nodiscard]] int table_of(int salesman, int leg) const {
    if (by == CostKind::kSalesman) return salesman;
    return by == CostKind::kLeg ? leg : 0;
  }

  // The most salesmen who can go out at once, and the most legs of a plan.
  [[nodiscard]] int most_routes() const;
  // The largest mosts, in falling order, until they have room for all stops.
  [[nodiscard]] std::vector<int> mosts_of_fewest_routes() const;
  [[nodiscard]] int most_legs() const { return cities - 1 + most_routes(); }

  // The most that a route may cost in a plan that is below the trial value.
  [[nodiscard]] Cost cap(Cost trial) const {
    return longest() ? std::min(route_cap, trial - 1) : route_cap;
  }

  // In an assignment, the places after the cities are further copies of the depot.
  [[nodiscard]] int city_at(int place) const { return place < cities ? place : kDepot; }

  // A cost that no plan reaches.
  [[nodiscard]] Cost ceiling() const { return dearest * most_legs() + 1; }

  // Throws std::invalid_argument unless the fields fit together as the engines assume, and
  // sets those that follow from the costs.
  void survey();
};

}  // namespace lexitour
