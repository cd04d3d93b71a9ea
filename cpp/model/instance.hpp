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
#include "model/vehicle_types.hpp"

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

  // See solver/flattened.hpp. Elsewhere the first follows from `by`, and there is no dummy.
  std::vector<int> first_tables;  // by salesman
  int dummy = kNoSalesman;        // the last of the team, whose "route" is the skipped cities
  const Instance* original = nullptr;

  // These follow from the rest.
  VehicleTypes types;
  std::vector<Packing> packings;  // of the resources, with a room for the dummy too
  int able_salesmen = 0;          // who may make a stop
  Cost cheapest = 0;              // of the legs and skip costs, if that is below 0
  Cost dearest = 0;               // if that is above 0
  Cost least_charges = 0;         // of any plan
  bool symmetric = true;          // every table
  bool reversible = true;         // every route is as good as its reverse

  [[nodiscard]] int salesmen() const { return static_cast<int>(team.size()); }
  [[nodiscard]] int real_salesmen() const { return dummy == kNoSalesman ? salesmen() : dummy; }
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
  [[nodiscard]] Cost leg_cost(int salesman, int table, int from, int to) const;

  // What a route costs, without its charges, or kForbidden if it breaks the rule of a resource.
  [[nodiscard]] Cost route_cost(int salesman, std::span<const int> stops,
                                std::span<const int> facilities) const;

  // The table that prices a leg of a route. A facility's table comes so many after it.
  [[nodiscard]] int table_of(int salesman, int leg) const {
    if (by != CostKind::kLeg || salesman == dummy) return first_tables[salesman];
    return first_tables[salesman] + std::max(0, leg - rules.first_leg(salesman));
  }
  // With the leg from an open start, but not that to an open end.
  [[nodiscard]] int legs_of(int salesman, int stops) const {
    return stops + (stops == 0 || rules.is_open(salesman) ? 0 : 1);
  }

  // No more salesmen can go out at once, and no plan has more legs.
  [[nodiscard]] int most_routes() const { return std::clamp(able_salesmen, 1, cities - 1); }
  [[nodiscard]] int most_legs() const { return cities - 1 + most_routes(); }
  // How many cities a plan leaves out.
  [[nodiscard]] StopRange skipped() const;

  [[nodiscard]] Cost cost_limit(int salesman) const {
    return salesman == dummy ? kUnbounded : rules.route_cost().limit(salesman);
  }
  // The most that his route may cost in a plan that is below the cutoff.
  [[nodiscard]] Cost cap(int salesman, Cost cutoff, Cost skip_sum) const {
    const Cost own = cost_limit(salesman);
    return longest() && salesman != dummy ? std::min(own, cutoff - 1 - skip_sum) : own;
  }
  [[nodiscard]] Cost cap(int salesman, Cost cutoff) const {
    return cap(salesman, cutoff, rules.least_skip_sum);
  }
  [[nodiscard]] bool caps_routes() const { return longest() || rules.route_cost().in_use(); }

  // The least objective of a plan with so many routes, whose cheapest legs add up to this sum.
  // The dearest route costs at least the mean, and what skipping costs beyond its least is not
  // shared.
  [[nodiscard]] Cost least_objective(Cost sum, int routes) const {
    sum += rules.service_sum;
    if (!longest()) return sum + least_charges;
    return least_charges + rules.least_skip_sum +
           divided_up(sum - rules.least_skip_sum, std::max(1, routes));
  }

  // In an assignment, the places after the cities are further copies of the depot.
  [[nodiscard]] int city_at(int place) const { return place < cities ? place : kDepot; }

  // A cost that no plan reaches.
  [[nodiscard]] Cost ceiling() const;

  // Throws std::invalid_argument unless the fields fit together as the engines assume, and
  // sets those that follow from the costs.
  void prepare();
};

}  // namespace lexitour
