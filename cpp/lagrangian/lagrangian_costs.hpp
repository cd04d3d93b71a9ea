// The Lagrangian costs of a node's legs and visits, with the multipliers rounded to integers so
// that the bound is computed exactly.
//
// The Lagrangian value of a plan is constant(), plus its legs, plus the fixed parts of its routes,
// less the multipliers of its visits. For any multipliers, a plan below the cutoff has a value of
// at most value_limit(cutoff), for these reasons:
//  - It visits each city once, so the multipliers of its visits cancel those in the constant.
//  - It pays a facility's multiplier on each use, and a cut's multiplier on each leg inside the
//    cut. The constant subtracts the most that a valid plan can pay in this way.
//  - What remains is the sum of its routes' scaled costs, which are rounded down. Under `longest`
//    the sum is weighted. Each route plus the dummy vehicle's route costs at most the cutoff less
//    one, so the dummy vehicle's weight is the sum of all the other weights.
#pragma once

#include <algorithm>
#include <span>
#include <vector>

#include "lagrangian/node.hpp"
#include "lagrangian/scaled_costs.hpp"

namespace lexitour::lagrangian {

class LagrangianCosts {
 public:
  // One active facility of a leg, and the scaled cost of the leg with it.
  struct Option {
    int facility;
    Key value;
  };

  LagrangianCosts(const Graph& graph, const ScaledCosts& scaled_costs);

  void load(const Node& node, Work& work);
  void apply(const Multipliers& multipliers, Work& work);

  [[nodiscard]] Value constant() const { return constant_; }
  [[nodiscard]] Value value_limit(Cost cutoff) const;
  // The least cost of a plan that has this value or more.
  [[nodiscard]] Cost least_cost(Value value) const;

  // The multipliers and costs in the kernels' format, shifted left by the tag bits.
  [[nodiscard]] const Key* visit_keys() const { return visit_keys_.data(); }
  [[nodiscard]] const Key* leg_keys(int matrix) const {
    return &leg_keys_[static_cast<std::size_t>(matrix) * graph_->matrix_size()];
  }

  [[nodiscard]] Value visit(int city) const {
    return visit_keys_[city] >> scaled_costs_->tag_bits();
  }
  [[nodiscard]] Value leg(int matrix, int cell) const {
    return leg_keys(matrix)[cell] >> scaled_costs_->tag_bits();
  }
  [[nodiscard]] Value weighted(int type, Value value) const {
    return (weights_[type] * value) >> kWeightBits;
  }
  [[nodiscard]] Value fixed_part(int type, int stops) const {
    return weighted(type, scaled_costs_->fixed_part(graph_->vehicle_types[type], stops));
  }

  [[nodiscard]] std::span<const Option> options(int type, int cell) const {
    return options_at(type, leg_of_[cell]);
  }
  [[nodiscard]] Value leg_with(int type, int cell, Option option) const {
    return std::min(scaled_costs_->largest_leg(),
                    option_value(type, option) + cut_penalties_[leg_of_[cell]]);
  }
  [[nodiscard]] Option best_option(int type, int cell) const {
    return std::ranges::min(options(type, cell), {},
                            [&](Option option) { return option_value(type, option); });
  }

 private:
  static constexpr int kWeightBits = 10;
  static constexpr Value kWholeWeight = 1 << kWeightBits;

  [[nodiscard]] Value option_value(int type, Option option) const {
    return weighted(type, option.value) + facility_multipliers_[option.facility];
  }
  [[nodiscard]] std::span<const Option> options_at(int type, std::size_t leg) const {
    const Option* own = options_.data() + options_of_type_[type];
    return {own + first_option_[leg], own + first_option_[leg + 1]};
  }
  [[nodiscard]] Value to_integer(double multiplier) const;
  void list_legs(const ActiveArcs& active_arcs);
  void value_options();
  void spread_options();
  void find_cheapest_options(int type);
  void list_legs_inside_cuts(const ActiveArcs& active_arcs);
  void apply_weights(const Multipliers& multipliers);
  void apply_cuts(const Multipliers& multipliers);
  void write_leg_keys(Work& work);

  const Graph* graph_;
  const ScaledCosts* scaled_costs_;
  std::vector<Cut> cuts_;

  std::vector<int> cells_;   // the cells of the node's active legs
  std::vector<int> leg_of_;  // by cell: its index in cells_
  std::vector<Option> options_;
  std::vector<int> first_option_;
  std::vector<std::size_t> options_of_type_;  // by vehicle type: where its options start
  // The options' values by vehicle type, facility and leg, with gaps filled, so that the cheapest
  // are found by vector instructions. It is empty if most would be gaps, or if the values are
  // weighted.
  std::vector<Key> option_table_;
  std::vector<Key> cheapest_options_;  // by leg
  std::vector<int> inside_;            // the legs inside each cut
  std::vector<int> first_inside_;
  bool legs_settled_ = false;  // leg_keys_ is filled and does not depend on the multipliers

  std::vector<Value> weights_;
  Value team_weight_ = 0;
  std::vector<Value> facility_multipliers_;
  std::vector<Value> cut_penalties_;
  std::vector<double> visit_rewards_;
  Value constant_ = 0;
  std::vector<Key> visit_keys_;
  std::vector<Key> leg_keys_;
};

}  // namespace lexitour::lagrangian
