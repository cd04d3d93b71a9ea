#include "heuristic/regions/region_search.hpp"

#include <algorithm>
#include <cmath>

namespace lexitour::heuristic {
namespace {

// Of the detours around one city, to the typical one.
constexpr int kRankOfGoodLeg = 6;
constexpr double kLeastScale = 0.2;
constexpr double kMostScale = 20;
constexpr double kExponentOfScale = 0.8;

}  // namespace

float heat_at(const Instance& instance, const Neighbours& neighbours, int city) {
  const auto leg = [&](int rank) {
    return static_cast<double>(instance.leg(0, city, neighbours.of(city)[rank]));
  };
  const double detour = (leg(kRankOfGoodLeg) - leg(0)) * instance.rules.typical_factor;
  return static_cast<float>(std::pow(
      std::clamp(detour / neighbours.typical_detour(), kLeastScale, kMostScale), kExponentOfScale));
}

}  // namespace lexitour::heuristic
