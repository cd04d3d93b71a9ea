// The costs in fixed point, as integers small enough for the kernels' 32-bit labels.
//
// What every plan pays anyway is subtracted first, exactly: the duals of the assignment (only under
// `total`), and then the least remaining entry of each table. What is left of a leg is never
// negative. It is scaled by a power of two, rounded down and capped.
//
// Why it is valid: a scaled value never overstates a cost, so a coarse unit can weaken a bound but
// cannot make it wrong.
#pragma once

#include <cstdint>
#include <vector>

#include "bounds/assignment_bound.hpp"
#include "lagrangian/graph.hpp"
#include "lagrangian/kernels.hpp"

namespace lexitour::lagrangian {

using Value = std::int64_t;  // in scaled units

// Stands for infinity. Finite values stay far below half of it.
inline constexpr Value kInfinity = Value{1} << 61;
inline constexpr Value kLargestFinite = kInfinity / 2;  // a limit that every finite value meets
inline bool is_finite(Value value) { return value <= kLargestFinite; }

class ScaledCosts {
 public:
  ScaledCosts(const Graph& graph, const bounds::AssignmentBound& assignment);

  // Makes the unit 2^bits times as large.
  void coarsen(int bits);

  [[nodiscard]] int tag_bits() const { return tag_bits_; }
  [[nodiscard]] Value largest_leg() const { return kLargestKey >> tag_bits_; }
  [[nodiscard]] Value largest_multiplier() const { return kLargestMultiplier >> tag_bits_; }

  // The scaled legs of a table, indexed by Graph::cell().
  [[nodiscard]] const Key* legs(int table) const {
    return &legs_[static_cast<std::size_t>(table) * graph_->matrix_size()];
  }
  // The part of a route's value that depends only on its number of stops.
  [[nodiscard]] Value fixed_part(const VehicleType& type, int stops) const {
    return scaled(fixed_parts_[type.first_layer + stops]);
  }

  // The highest value that a plan of this cost can have. Under `longest` it applies to one route.
  [[nodiscard]] Value value_of(Cost cost) const { return scaled(cost - origin_); }
  // The lowest cost that a plan of this value can have. Under `longest` it applies to one route.
  [[nodiscard]] Cost cost_of(Value value) const;

  [[nodiscard]] Cost typical_reduced_cost() const { return typical_reduced_cost_; }
  [[nodiscard]] double units(Cost difference) const;

  // The starting multiplier of a city's visit. At these multipliers the Lagrangian bound is at
  // least the assignment bound.
  [[nodiscard]] double first_multiplier(int city) const { return units(first_multipliers_[city]); }

 private:
  void find_table_minima();
  void find_fixed_parts();
  [[nodiscard]] int finest_shift() const;
  void fill_legs();
  [[nodiscard]] Value scaled(Cost cost) const;

  const Graph* graph_;
  int tag_bits_;
  Value largest_value_;
  bounds::AssignmentDuals duals_;
  Cost typical_reduced_cost_;
  std::vector<Cost> first_multipliers_;
  Cost origin_ = 0;
  std::vector<Cost> table_minima_;  // by table
  std::vector<Cost> fixed_parts_;   // by the layer of the return leg
  int shift_ = 0;                   // a unit is 2^-shift_ of a cost
  std::vector<Key> legs_;
};

}  // namespace lexitour::lagrangian
