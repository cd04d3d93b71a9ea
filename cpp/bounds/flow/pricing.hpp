// Turns any duals into a bound, in whole numbers and over all arcs.
//
// Why it is valid: give each side of each city a potential at each whole level, and interpolate
// linearly between levels. Add to each leg of a route the potentials of leaving its tail and of
// entering its head, at the load that the leg carries, and take the same off at the stops. That
// leaves the route's cost as it was. Here the potentials are first changed so that no leg is
// negative at any whole level, and so at no load between. A plan then costs at least the sum, over
// the cities, of the least that the stop can cost at any load, or of its skip cost. The least is at
// a corner of passage.hpp. The time of day can take the place of the load.
//
// Each route also pays the duals of the fleet, which are given back for the most or the least
// routes. cut_duals.hpp has the argument for the cuts.
#pragma once

#include <array>
#include <optional>
#include <vector>

#include "bounds/flow/ascent.hpp"
#include "bounds/flow/cut_duals.hpp"
#include "bounds/flow/region_floors.hpp"

namespace lexitour::bounds::flow {

class Pricing {
 public:
  Pricing(const Formulation& formulation, const Duals& duals, const SparseGraph& graph,
          const Ascent& ascent);

  Task run();

  // These two are ready once the task is done.
  [[nodiscard]] Cost bound() const { return formulation_->objective(value_); }
  // Cheap arcs that the sparse graph lacks.
  [[nodiscard]] const std::vector<Arc>& missing_arcs() const { return missing_arcs_; }

 private:
  using Block = CostBlock;

  // For the cheapest arc on one side of a city, at each level of a block.
  struct Search {
    const Commodity* commodity;
    const Block* far_potentials;  // by city
    int side;
    int city;
    Block least{};  // of an arc's cost plus the potential at its far end
    std::array<int, kBlock> best{};
    Work work = 100;

    [[nodiscard]] Arc arc_with(int other) const {
      return side == kLeaving ? Arc{city, other} : Arc{other, city};
    }
  };

  [[nodiscard]] Cost whole(float figure) const;
  void add_cuts(int commodity, CutDuals& cuts) const;
  void take_potentials(int number, Cost at_depot);
  [[nodiscard]] Block& block_at(int side, int city, int block) {
    return potentials_[side][static_cast<std::size_t>(block) * formulation_->cities() + city];
  }
  [[nodiscard]] Cost& potential(int side, int city, int level) {
    return block_at(side, city, level / kBlock)[level % kBlock];
  }
  Task settle_block(const Commodity* commodity, int block);
  Work settle_city(const Commodity& commodity, int side, int city, int block);
  void try_arc(Search& search, int other) const;
  [[nodiscard]] bool is_complete(const Search& search) const;
  [[nodiscard]] Cost least_stop_cost(const Commodity& commodity, int city);

  const Formulation* formulation_;
  const Duals* duals_;
  const SparseGraph* graph_;
  const Ascent* ascent_;

  Cost value_ = 0;
  CutDuals cuts_{0};                              // those that hold for one commodity
  std::array<std::vector<Block>, 2> potentials_;  // of one commodity: by side, block and city
  std::optional<RegionFloors> floors_;            // of one block, if the cities are points
  std::vector<Arc> missing_arcs_;
};

}  // namespace lexitour::bounds::flow
