// The problem as the compiled engines see it: whole costs, and the depot as city 0. Other bases
// are no cities, but further places of the costs.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "model/cost.hpp"
#include "model/rules.hpp"

namespace lexitour {

inline constexpr int kNoSalesman = -1;

enum class CostKind : std::uint8_t { kShared, kSalesman, kLeg, kFacility };
enum class Objective : std::uint8_t { kTotal, kLongest };

struct StopRange {
  int least;
  int most;

  [[nodiscard]] int missed_by(int stops) const {
    return std::max({0, least - stops, stops - most});
  }
};

class Space;

struct Instance {
  int cities = 0;
  int places = 0;
  int tables = 0;
  std::span<const Cost> costs;   // tables x places x places, with a forbidden diagonal
  const Space* space = nullptr;  // in place of `costs`, as the one table
  CostKind by = CostKind::kShared;
  Objective objective = Objective::kTotal;
  std::vector<StopRange> team;
  std::vector<int> facility_limits;  // empty unless costs are by facility
  Rules rules;

  // See exact/flattened.hpp. Elsewhere the first follows from `by`, and there is no skipper.
  std::vector<int> first_tables;  // by salesman
  int skipper = kNoSalesman;      // the last of the team

  Cost cheapest = 0;       // of the fares and skip costs, if that is below 0
  Cost dearest = 0;        // if that is above 0
  bool symmetric = true;   // every table
  bool reversible = true;  // and every route ends where it starts

  [[nodiscard]] int salesmen() const { return static_cast<int>(team.size()); }
  [[nodiscard]] int travellers() const { return skipper == kNoSalesman ? salesmen() : skipper; }
  [[nodiscard]] int facilities() const { return static_cast<int>(facility_limits.size()); }
  [[nodiscard]] bool longest() const { return objective == Objective::kLongest; }

  // These two need tables.
  [[nodiscard]] const Cost* row(int table, int from) const {
    return &costs[(static_cast<std::size_t>(table) * places + from) * places];
  }
  [[nodiscard]] Cost cost(int table, int from, int to) const { return row(table, from)[to]; }

  [[nodiscard]] Cost leg(int table, int from, int to) const {
    return space == nullptr ? cost(table, from, to) : distance(from, to);
  }
  [[nodiscard]] Cost distance(int from, int to) const;

  // What a leg costs one salesman, with the service at its end. It may be kForbidden.
  [[nodiscard]] Cost fare(int salesman, int table, int from, int to) const;

  // The table that prices a leg of a route. A facility's table comes so many after it.
  [[nodiscard]] int table_of(int salesman, int leg) const {
    return first_tables[salesman] + (by == CostKind::kLeg && salesman != skipper ? leg : 0);
  }
  [[nodiscard]] int legs_of(int salesman, int stops) const {
    return stops + (stops == 0 || rules.is_open(salesman) ? 0 : 1);
  }

  // No more salesmen can go out at once, and no plan has more legs.
  [[nodiscard]] int most_routes() const;
  [[nodiscard]] int most_legs() const { return cities - 1 + most_routes(); }
  // How many cities a plan leaves out.
  [[nodiscard]] StopRange skipped() const;

  // The most that his route may cost in a plan that is below the trial value.
  [[nodiscard]] Cost cap(int salesman, Cost trial, Cost skip_sum) const {
    const Cost own = rules.terms[salesman].max_cost;
    return longest() && salesman != skipper ? std::min(own, trial - 1 - skip_sum) : own;
  }
  [[nodiscard]] Cost cap(int salesman, Cost trial) const {
    return cap(salesman, trial, rules.least_skip_sum);
  }
  [[nodiscard]] bool caps_routes() const { return longest() || rules.has_caps; }

  // The least objective of a plan with so many routes, whose cheapest legs add up to this sum.
  // The dearest route costs at least the mean, and what skipping costs beyond its least is not
  // shared.
  [[nodiscard]] Cost least_objective(Cost sum, int routes) const {
    sum += rules.service_sum;
    if (!longest()) return sum;
    return rules.least_skip_sum + divided_up(sum - rules.least_skip_sum, std::max(1, routes));
  }

  // In an assignment, the places after the cities are further copies of the depot.
  [[nodiscard]] int city_at(int place) const { return place < cities ? place : kDepot; }

  // A cost that no plan reaches.
  [[nodiscard]] Cost ceiling() const;

  // Throws std::invalid_argument unless the fields fit together as the engines assume, and
  // sets those that follow from the costs.
  void survey();
};

}  // namespace lexitour
