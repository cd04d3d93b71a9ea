// Costs as small whole numbers that fit the kernels' 32-bit labels.
//
// What every plan pays anyway is taken out first, exactly: the assignment's potentials (for
// `total`) and each table's least remainder. What is left of a leg is never negative. It is
// scaled by a power of two, rounded down and capped, so a value on the grid never overstates a
// cost, and a coarse grid can weaken a bound but cannot make it wrong.
#pragma once

#include <cstdint>
#include <vector>

#include "exact/assignment_bound.hpp"
#include "exact/graph.hpp"
#include "exact/kernels.hpp"

namespace lexitour::exact {

using Value = std::int64_t;  // in grid units

// Stands for infinity. Finite values stay far below half of it.
inline constexpr Value kNoWay = Value{1} << 61;
inline constexpr Value kAnyWay = kNoWay / 2;  // an allowance that every finite value fits
inline bool is_finite(Value value) { return value <= kAnyWay; }

class Grid {
 public:
  Grid(const Graph& graph, const AssignmentBound& assignment);

  // Makes the unit 2^bits times as large.
  void coarsen(int bits);

  [[nodiscard]] int tag_bits() const { return tag_bits_; }
  [[nodiscard]] Value largest_leg() const { return kLargestKey >> tag_bits_; }
  [[nodiscard]] Value largest_price() const { return kLargestPrice >> tag_bits_; }

  // A table's legs, indexed by Graph::cell.
  [[nodiscard]] const Key* legs(int table) const {
    return &legs_[static_cast<std::size_t>(table) * graph_->sheet_size()];
  }
  // The part of a route's value that depends on its number of stops alone.
  [[nodiscard]] Value fixed_part(const Crew& crew, int stops) const {
    return scaled(fixed_parts_[crew.first_layer + stops]);
  }

  // The highest value that a plan (for `longest`, a route) of this cost can have.
  [[nodiscard]] Value value_of(Cost cost) const { return scaled(cost - origin_); }
  // The lowest cost that a plan (a route) of this value can have.
  [[nodiscard]] Cost cost_of(Value value) const;

  [[nodiscard]] Cost typical_regret() const { return typical_regret_; }
  [[nodiscard]] double units(Cost difference) const;

  // Prices for the visits at which the walks' bound is at least the assignment's.
  [[nodiscard]] double first_price(int city) const { return units(first_prices_[city]); }

 private:
  void find_floors();
  void find_fixed_parts();
  [[nodiscard]] int finest_shift() const;
  void fill_legs();
  [[nodiscard]] Value scaled(Cost cost) const;

  const Graph* graph_;
  int tag_bits_;
  Value largest_value_;
  Potentials taken_out_;
  Cost typical_regret_;
  std::vector<Cost> first_prices_;
  Cost origin_ = 0;
  std::vector<Cost> floors_;       // of each table
  std::vector<Cost> fixed_parts_;  // by the layer of the leg home
  int shift_ = 0;                  // a unit is 2^-shift_ of a cost
  std::vector<Key> legs_;
};

}  // namespace lexitour::exact
