// Rules out whole regions of space in the search for arcs of low cost plus potential.
//
// The plain floor is the gap to the region plus its least potential. But at low and high loads the
// potentials fall with the distance from the base nearly as fast as the cost of an arc rises, so
// that floor rules out only tiny regions. By the triangle inequality, an arc also costs at least
// the difference between its ends' distances from the base. The tilted floor mixes that with the
// gap, and adds the far end's part to its potential before the least is taken.
#pragma once

#include <array>
#include <span>
#include <vector>

#include "bounds/flow/formulation.hpp"

namespace lexitour::bounds::flow {

using CostBlock = std::array<Cost, kBlock>;

class RegionFloors {
 public:
  // The potentials are by city, and those of the far ends.
  RegionFloors(const Formulation& formulation, const Commodity& commodity,
               std::span<const CostBlock> potentials);

  // What the city takes off each tilted floor.
  [[nodiscard]] CostBlock tilts(int city) const;

  // Whether an arc between the city and the region may be below the least at any level.
  [[nodiscard]] bool may_undercut(int city, const CostBlock& tilts, int region,
                                  const CostBlock& least) const {
    const Cost gap =
        formulation_->of_distance(*commodity_, formulation_->instance().space->gap(city, region));
    const Floors& floors = floors_[region];
    Cost signs = 0;
    for (int lane = 0; lane < kBlock; ++lane) {
      const Cost flat = gap + floors.plain[lane];
      const Cost tilted =
          (gap >> kSlopeBits) * (kWholeSlope - slopes_[lane]) + floors.tilted[lane] - tilts[lane];
      signs |= (flat - least[lane]) & (tilted - least[lane]);
    }
    return signs < 0;
  }

 private:
  static constexpr int kSlopeBits = 8;
  static constexpr Cost kWholeSlope = Cost{1} << kSlopeBits;

  struct Floors {
    CostBlock plain;
    CostBlock tilted;
  };

  void fit_slopes(std::span<const CostBlock> potentials);

  const Formulation* formulation_;
  const Commodity* commodity_;
  // By city: its distance from the base, over kWholeSlope. Any arc costs at least kWholeSlope times
  // the difference between its ends, less the tolerance.
  std::vector<Cost> radii_;
  Cost tolerance_ = 0;
  CostBlock slopes_{};  // from 0 to kWholeSlope; any would be valid
  std::vector<Floors> floors_;
};

}  // namespace lexitour::bounds::flow
