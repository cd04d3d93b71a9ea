#include "exact/grid.hpp"

#include <algorithm>
#include <bit>
#include <cmath>

namespace lexitour::exact {
namespace {

// The largest leg on the grid is at least this many times the typical regret of a whole plan.
constexpr double kHeadroom = 16;
// Values are multiplied by weights and summed over the team, which must not overflow.
constexpr Value kLargestTeamValue = Value{1} << 50;

}  // namespace

Grid::Grid(const Graph& graph, const AssignmentBound& assignment)
    : graph_(&graph),
      tag_bits_(static_cast<int>(std::bit_width(static_cast<unsigned>(graph.stride - 1)))),
      largest_value_(kLargestTeamValue / graph.instance->salesmen()),
      taken_out_(assignment.potentials()),
      typical_regret_(assignment.typical_regret()),
      first_prices_(graph.cities) {
  const auto visit = [&](int city) { return taken_out_.leaving[city] + taken_out_.entering[city]; };
  if (graph.instance->longest()) {
    // Each route's own cost matters, and potentials would move cost between routes.
    for (int city = 1; city < graph.cities; ++city) first_prices_[city] = visit(city) - visit(1);
    taken_out_ = {std::vector<Cost>(graph.cities), std::vector<Cost>(graph.cities)};
    origin_ = assignment.bound();
  } else {
    for (int city = 1; city < graph.cities; ++city) origin_ += visit(city);
  }
  find_floors();
  find_fixed_parts();
  shift_ = finest_shift();
  fill_legs();
}

void Grid::coarsen(int bits) {
  shift_ -= bits;
  fill_legs();
}

void Grid::find_floors() {
  const Instance& instance = *graph_->instance;
  floors_.assign(instance.tables, 2 * (kLargestSum / instance.most_legs()));
  for (int table = 0; table < instance.tables; ++table) {
    Cost floor = floors_[table];
    for (int from = 0; from < instance.cities; ++from) {
      const Cost* costs = instance.row(table, from);
      for (int to = 0; to < instance.cities; ++to) {
        if (costs[to] == kForbidden) continue;
        floor = std::min(floor, costs[to] - taken_out_.leaving[from] - taken_out_.entering[to]);
      }
    }
    floors_[table] = floor;
  }
  if (instance.by == CostKind::kFacility) std::ranges::fill(floors_, std::ranges::min(floors_));
}

void Grid::find_fixed_parts() {
  const Instance& instance = *graph_->instance;
  for (const Crew& crew : graph_->crews) {
    const Cost at_home = instance.longest() && crew.salesman != instance.skipper ? -origin_ : 0;
    Cost sum = at_home + taken_out_.leaving[kDepot] + taken_out_.entering[kDepot];
    for (int leg = 0; leg <= crew.most; ++leg) {
      sum += floors_[instance.table_of(crew.salesman, leg)];
      fixed_parts_.push_back(leg == 0 ? at_home : sum);
    }
  }
}

int Grid::finest_shift() const {
  const auto largest = [](const std::vector<Cost>& costs) {
    const auto [least, most] = std::ranges::minmax(costs);
    return static_cast<double>(std::max({-least, most, Cost{1}}));
  };
  const double spread =
      std::max(static_cast<double>(typical_regret_) * graph_->cities, largest(first_prices_));
  const double fixed_sum = largest(fixed_parts_) * graph_->instance->salesmen();
  return std::ilogb(std::min(static_cast<double>(largest_leg()) / (kHeadroom * spread),
                             static_cast<double>(largest_value_) / (4 * fixed_sum)));
}

void Grid::fill_legs() {
  const Instance& instance = *graph_->instance;
  const Value largest = largest_leg();
  // A facility that serves a leg for one crew may be forbidden there to another.
  legs_.assign(static_cast<std::size_t>(instance.tables) * graph_->sheet_size(),
               instance.facilities() > 0 ? static_cast<Key>(largest) : 0);
  for (int table = 0; table < instance.tables; ++table) {
    for (int from = 0; from < instance.cities; ++from) {
      const Cost* costs = instance.row(table, from);
      Key* row = &legs_[table * graph_->sheet_size() + graph_->cell(from, 0)];
      const Cost paid = taken_out_.leaving[from] + floors_[table];
      for (int to = 0; to < instance.cities; ++to) {
        if (costs[to] == kForbidden) continue;
        row[to] =
            static_cast<Key>(std::min(largest, scaled(costs[to] - paid - taken_out_.entering[to])));
      }
    }
  }
}

// Rounds down. A result beyond every value that a plan can have is cut short.
Value Grid::scaled(Cost cost) const {
  if (shift_ <= 0)
    return std::clamp(cost >> std::min(-shift_, 63), -largest_value_, largest_value_);
  const Cost largest = largest_value_ >> shift_;
  return std::clamp(cost, -largest, largest) * (Value{1} << shift_);
}

Cost Grid::cost_of(Value value) const {
  if (shift_ >= 0) return origin_ - (-value >> shift_);
  const int bits = std::min(-shift_, 62);
  if (value < -(kUnbounded >> bits)) return -kUnbounded;
  return origin_ + std::min(value, kUnbounded >> bits) * (Cost{1} << bits);
}

double Grid::units(Cost difference) const {
  return std::ldexp(static_cast<double>(difference), shift_);
}

}  // namespace lexitour::exact
