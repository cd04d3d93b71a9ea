// The layered bound: each salesman takes his best walk at the tariff, whoever else goes there.
//
// Why it is valid: a route is a walk that never turns straight back, so no plan of the block has a
// lower value than the best such walks whose stops add up. See tariff.hpp for values and costs.
#pragma once

#include <span>
#include <vector>

#include "exact/block.hpp"
#include "exact/kernels.hpp"
#include "exact/lengths.hpp"
#include "exact/tariff.hpp"
#include "model/incumbent.hpp"

namespace lexitour::exact {

struct Letter {
  int member;
  int layer;
  int from;
  int to;
  int facility;
};

class Relaxation {
 public:
  Relaxation(const Graph& graph, const Grid& grid, Kernel kernel);

  // The block must stay in place, and be loaded again after its alphabet or cuts change.
  void load(const Block& block, Cost trial, Work& work);

  // Finds the best walks and returns their value, which is infinite if there are none.
  // All that follows speaks of the last call, and needs a finite value.
  Value evaluate(const Prices& prices, Work& work);

  [[nodiscard]] const Tariff& tariff() const { return tariff_; }
  [[nodiscard]] const Lengths& lengths() const { return lengths_; }

  // The best value on reaching a city as a crew's stop, over walks that may go on to `to`.
  [[nodiscard]] Value arrival(const Crew& crew, int stop, int city, int to) const {
    if (stop == 0) return 0;
    const int layer = crew.first_layer + stop - 1;
    const Key label = arrival_label(layer, stop, city, to);
    return label == kUnreached ? kNoWay : offsets_[layer] + (label >> grid_->tag_bits());
  }

  // The letters of the best walks, each walk from its last leg to its first.
  [[nodiscard]] std::span<const Letter> letters() const { return letters_; }
  [[nodiscard]] bool visits_each_city_once() const;
  [[nodiscard]] Plan plan() const;

  // How the value changes with each price, for as long as these walks stay the best.
  void find_slopes(const Prices& prices, Prices& slopes, Work& work) const;

  // Whether the walks' legs or the prices come near the largest that the grid holds.
  [[nodiscard]] bool strains_grid() const;

 private:
  [[nodiscard]] std::size_t row(int layer) const {
    return static_cast<std::size_t>(layer) * graph_->stride;
  }
  [[nodiscard]] Key arrival_label(int layer, int stop, int city, int to) const {
    const Key best = best_[row(layer) + city];
    return stop > 1 && (best & tag_mask_) == to ? second_[row(layer) + city] : best;
  }
  void walk(int crew);
  void trace(int member, int stops);
  void find_weight_slopes(const Prices& prices, Prices& slopes) const;

  const Graph* graph_;
  const Grid* grid_;
  Kernel kernel_;
  Key tag_mask_;
  Tariff tariff_;
  Lengths lengths_;

  const Block* block_ = nullptr;
  decltype(Kernel::extend) extend_ = nullptr;
  Cost trial_ = kUnbounded;
  std::vector<int> tails_;
  std::vector<int> first_tail_;  // of each layer
  Work pass_work_ = 0;

  std::vector<Key> start_;
  std::vector<Key> scratch_;
  std::vector<Key> best_;  // the arrivals from each layer
  std::vector<Key> second_;
  std::vector<Value> offsets_;
  std::vector<Value> walks_;  // by the layer of the leg home
  std::vector<Letter> letters_;
  std::vector<int> visits_;
};

}  // namespace lexitour::exact
