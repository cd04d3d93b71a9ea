// A block's prices as whole numbers, and what its legs and visits are worth under them.
//
// A plan's value is constant(), plus its legs, plus its routes' fixed parts, less its visits.
// Why a plan below the trial value has a value of at most allowance(trial), whatever the prices:
//  - It visits each city once, so it earns exactly the visit prices that the constant holds.
//  - It pays a facility's price on each use, and a cut's price on each leg inside the cut. The
//    constant refunds the most that a plan can pay in this way.
//  - What remains is its routes' grid values, rounded down. Under `longest` each is weighted, and
//    each is at most the value of the trial less one, less the skipper's. So he has the weight of
//    all.
#pragma once

#include <algorithm>
#include <span>
#include <vector>

#include "exact/block.hpp"
#include "exact/grid.hpp"

namespace lexitour::exact {

class Tariff {
 public:
  // A leg that the block has, with one facility for it.
  struct Option {
    int facility;
    Key value;
  };

  Tariff(const Graph& graph, const Grid& grid);

  void load(const Block& block, Work& work);
  void apply(const Prices& prices, Work& work);

  [[nodiscard]] Value constant() const { return constant_; }
  [[nodiscard]] Value allowance(Cost trial) const;
  // The least cost of a plan that has this value or more.
  [[nodiscard]] Cost least_cost(Value value) const;

  // As the kernels want them: shifted past the tag bits.
  [[nodiscard]] const Key* visit_keys() const { return visit_keys_.data(); }
  [[nodiscard]] const Key* leg_keys(int sheet) const {
    return &leg_keys_[static_cast<std::size_t>(sheet) * graph_->sheet_size()];
  }

  [[nodiscard]] Value visit(int city) const { return visit_keys_[city] >> grid_->tag_bits(); }
  [[nodiscard]] Value leg(int sheet, int cell) const {
    return leg_keys(sheet)[cell] >> grid_->tag_bits();
  }
  [[nodiscard]] Value weighted(int crew, Value value) const {
    return (weights_[crew] * value) >> kWeightBits;
  }
  [[nodiscard]] Value fixed_part(int crew, int stops) const {
    return weighted(crew, grid_->fixed_part(graph_->crews[crew], stops));
  }

  [[nodiscard]] std::span<const Option> options(int crew, int cell) const {
    return options_at(crew, leg_of_[cell]);
  }
  [[nodiscard]] Value leg_with(int crew, int cell, Option option) const {
    return std::min(grid_->largest_leg(), fare(crew, option) + tolls_[leg_of_[cell]]);
  }
  [[nodiscard]] Option best_option(int crew, int cell) const {
    return std::ranges::min(options(crew, cell), {},
                            [&](Option option) { return fare(crew, option); });
  }

 private:
  static constexpr int kWeightBits = 10;
  static constexpr Value kWholeWeight = 1 << kWeightBits;

  [[nodiscard]] Value fare(int crew, Option option) const {
    return weighted(crew, option.value) + facility_prices_[option.facility];
  }
  [[nodiscard]] std::span<const Option> options_at(int crew, std::size_t leg) const {
    const Option* own = options_.data() + crews_options_[crew];
    return {own + first_option_[leg], own + first_option_[leg + 1]};
  }
  [[nodiscard]] Value whole_price(double price) const;
  void list_legs(const Alphabet& alphabet);
  void value_options();
  void list_legs_inside_cuts(const Alphabet& alphabet);
  void apply_weights(const Prices& prices);
  void apply_cuts(const Prices& prices);
  void price_legs(Work& work);

  const Graph* graph_;
  const Grid* grid_;
  std::vector<Cut> cuts_;

  std::vector<int> cells_;   // of the legs that the block has
  std::vector<int> leg_of_;  // by cell: its place in cells_
  std::vector<Option> options_;
  std::vector<int> first_option_;
  std::vector<std::size_t> crews_options_;  // crews with other tables have a copy of their own
  std::vector<int> inside_;                 // the legs inside each cut
  std::vector<int> first_inside_;
  bool legs_settled_ = false;  // no price changes them, and they are written

  std::vector<Value> weights_;
  Value team_weight_ = 0;
  std::vector<Value> facility_prices_;
  std::vector<Value> tolls_;
  std::vector<double> earnings_;
  Value constant_ = 0;
  std::vector<Key> visit_keys_;
  std::vector<Key> leg_keys_;
};

}  // namespace lexitour::exact
