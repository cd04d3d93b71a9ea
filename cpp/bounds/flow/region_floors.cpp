#include "bounds/flow/region_floors.hpp"

#include <algorithm>

namespace lexitour::bounds::flow {

RegionFloors::RegionFloors(const Formulation& formulation, const Commodity& commodity,
                           std::span<const CostBlock> potentials)
    : formulation_(&formulation), commodity_(&commodity), radii_(formulation.cities()) {
  const Instance& instance = formulation.instance();
  const Space& space = *instance.space;
  if (space.ruler().is_nearly_metric()) {
    const auto in_steps = [&](Cost distance) {
      return formulation.of_distance(commodity, distance) >> kSlopeBits;
    };
    const int base = instance.rules.salesmen[commodity.members.front()].base();
    for (int city = 1; city < instance.cities; ++city)
      radii_[city] = in_steps(space.cost(base, city));
    // For the rounding of the three distances, of their products with the factor, and of the steps.
    tolerance_ = in_steps(2 + (space.ruler().dearest() >> 20)) +
                 (formulation.scale().scaled(3) >> kSlopeBits) + 4;
    fit_slopes(potentials);
  }
  const auto of_city = [&](int city) {
    Floors own{potentials[city], potentials[city]};
    for (int lane = 0; lane < kBlock; ++lane) own.tilted[lane] += slopes_[lane] * radii_[city];
    return own;
  };
  space.summarise(floors_, of_city, [](Floors one, const Floors& other) {
    for (int lane = 0; lane < kBlock; ++lane) {
      one.plain[lane] = std::min(one.plain[lane], other.plain[lane]);
      one.tilted[lane] = std::min(one.tilted[lane], other.tilted[lane]);
    }
    return one;
  });
}

// By least squares, over the cities that a route can be at with that load.
void RegionFloors::fit_slopes(std::span<const CostBlock> potentials) {
  for (int lane = 0; lane < kBlock; ++lane) {
    double count = 0;
    double radii = 0;
    double falls = 0;
    double squares = 0;
    double products = 0;
    for (std::size_t city = 1; city < radii_.size(); ++city) {
      if (potentials[city][lane] > formulation_->scale().largest()) continue;
      const auto radius = static_cast<double>(radii_[city]);
      const auto fall = -static_cast<double>(potentials[city][lane]);
      ++count;
      radii += radius;
      falls += fall;
      squares += radius * radius;
      products += radius * fall;
    }
    const double spread = count * squares - radii * radii;
    if (spread <= 0) continue;
    const double slope = (count * products - radii * falls) / spread;
    slopes_[lane] = static_cast<Cost>(std::clamp(slope, 0.0, double{kWholeSlope}));
  }
}

CostBlock RegionFloors::tilts(int city) const {
  CostBlock tilts = slopes_;
  for (Cost& tilt : tilts) tilt *= radii_[city] + tolerance_;
  return tilts;
}

}  // namespace lexitour::bounds::flow
