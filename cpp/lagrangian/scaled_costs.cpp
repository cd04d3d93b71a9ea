#include "lagrangian/scaled_costs.hpp"

#include <algorithm>
#include <bit>
#include <cmath>

namespace lexitour::lagrangian {
namespace {

// The cap on a scaled leg is at least this many times the typical reduced cost of a whole plan.
constexpr double kHeadroom = 16;
// Values are multiplied by weights and summed over the team, which must not overflow.
constexpr Value kLargestTeamValue = Value{1} << 50;

}  // namespace

ScaledCosts::ScaledCosts(const Graph& graph, const bounds::AssignmentBound& assignment)
    : graph_(&graph),
      tag_bits_(static_cast<int>(std::bit_width(static_cast<unsigned>(graph.stride - 1)))),
      largest_value_(kLargestTeamValue / graph.instance->salesmen()),
      duals_(assignment.duals()),
      typical_reduced_cost_(assignment.typical_reduced_cost()),
      first_multipliers_(graph.cities) {
  const auto visit = [&](int city) { return duals_.leaving[city] + duals_.entering[city]; };
  if (graph.instance->longest()) {
    // Under `longest` the cost of each route matters, and subtracting the duals would move cost
    // between routes. So the duals serve as the starting multipliers instead.
    for (int city = 1; city < graph.cities; ++city)
      first_multipliers_[city] = visit(city) - visit(1);
    duals_ = {std::vector<Cost>(graph.cities), std::vector<Cost>(graph.cities)};
    origin_ = assignment.bound();
  } else {
    for (int city = 1; city < graph.cities; ++city) origin_ += visit(city);
  }
  find_table_minima();
  find_fixed_parts();
  shift_ = finest_shift();
  fill_legs();
}

void ScaledCosts::coarsen(int bits) {
  shift_ -= bits;
  fill_legs();
}

void ScaledCosts::find_table_minima() {
  const Instance& instance = *graph_->instance;
  table_minima_.assign(instance.tables, 2 * (kLargestSum / instance.most_legs()));
  for (int table = 0; table < instance.tables; ++table) {
    Cost minimum = table_minima_[table];
    for (int from = 0; from < instance.cities; ++from) {
      const Cost* costs = instance.row(table, from);
      for (int to = 0; to < instance.cities; ++to) {
        if (costs[to] == kForbidden) continue;
        minimum = std::min(minimum, costs[to] - duals_.leaving[from] - duals_.entering[to]);
      }
    }
    table_minima_[table] = minimum;
  }
  if (instance.by == CostKind::kFacility)
    std::ranges::fill(table_minima_, std::ranges::min(table_minima_));
}

void ScaledCosts::find_fixed_parts() {
  const Instance& instance = *graph_->instance;
  for (const VehicleType& type : graph_->vehicle_types) {
    const Cost at_home = instance.longest() && type.salesman != instance.dummy ? -origin_ : 0;
    Cost sum = at_home + duals_.leaving[kDepot] + duals_.entering[kDepot];
    for (int leg = 0; leg <= type.most; ++leg) {
      sum += table_minima_[instance.table_of(type.salesman, leg)];
      fixed_parts_.push_back(leg == 0 ? at_home : sum);
    }
  }
}

int ScaledCosts::finest_shift() const {
  const auto largest = [](const std::vector<Cost>& costs) {
    const auto [least, most] = std::ranges::minmax(costs);
    return static_cast<double>(std::max({-least, most, Cost{1}}));
  };
  const double spread = std::max(static_cast<double>(typical_reduced_cost_) * graph_->cities,
                                 largest(first_multipliers_));
  const double fixed_sum = largest(fixed_parts_) * graph_->instance->salesmen();
  return std::ilogb(std::min(static_cast<double>(largest_leg()) / (kHeadroom * spread),
                             static_cast<double>(largest_value_) / (4 * fixed_sum)));
}

void ScaledCosts::fill_legs() {
  const Instance& instance = *graph_->instance;
  const Value largest = largest_leg();
  // A facility may be active on a leg for the sake of one vehicle type and be forbidden there to
  // another, so a forbidden entry gets the largest value.
  legs_.assign(static_cast<std::size_t>(instance.tables) * graph_->matrix_size(),
               instance.facilities() > 0 ? static_cast<Key>(largest) : 0);
  for (int table = 0; table < instance.tables; ++table) {
    for (int from = 0; from < instance.cities; ++from) {
      const Cost* costs = instance.row(table, from);
      Key* row = &legs_[table * graph_->matrix_size() + graph_->cell(from, 0)];
      const Cost paid = duals_.leaving[from] + table_minima_[table];
      for (int to = 0; to < instance.cities; ++to) {
        if (costs[to] == kForbidden) continue;
        row[to] =
            static_cast<Key>(std::min(largest, scaled(costs[to] - paid - duals_.entering[to])));
      }
    }
  }
}

// Rounds down, and clamps results that lie beyond the value of any plan.
Value ScaledCosts::scaled(Cost cost) const {
  if (shift_ <= 0)
    return std::clamp(cost >> std::min(-shift_, 63), -largest_value_, largest_value_);
  const Cost largest = largest_value_ >> shift_;
  return std::clamp(cost, -largest, largest) * (Value{1} << shift_);
}

Cost ScaledCosts::cost_of(Value value) const {
  if (shift_ >= 0) return origin_ - (-value >> shift_);
  const int bits = std::min(-shift_, 62);
  if (value < -(kUnbounded >> bits)) return -kUnbounded;
  return origin_ + std::min(value, kUnbounded >> bits) * (Cost{1} << bits);
}

double ScaledCosts::units(Cost difference) const {
  return std::ldexp(static_cast<double>(difference), shift_);
}

}  // namespace lexitour::lagrangian
