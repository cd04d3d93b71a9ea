// States a small region as a capacitated problem of its own, and makes the moves for that.
#pragma once

#include <cstdint>
#include <optional>

#include "heuristic/capacitated/search.hpp"
#include "heuristic/regions/region_search.hpp"

namespace lexitour::heuristic {

class CapacitatedSearch : public RegionSearch {
 public:
  CapacitatedSearch(const Instance& instance, const Neighbours& neighbours,
                    capacitated::Vehicle vehicle, std::uint64_t seed)
      : instance_(&instance), neighbours_(&neighbours), vehicle_(vehicle), random_(seed) {}

  void take(Region region, const Routes& routes) override;
  void advance(Work budget, double temperature) override;
  void give_back(Routes& routes) const override;

 private:
  void load();

  const Instance* instance_;
  const Neighbours* neighbours_;
  capacitated::Vehicle vehicle_;
  Random random_;

  Region region_;
  Routes routes_;  // the last without an overload, in the problem's numbers once there is one
  std::optional<capacitated::Problem> problem_;
  std::optional<capacitated::Search> search_;
};

}  // namespace lexitour::heuristic
