#include "model/ruler.hpp"

#include <algorithm>
#include <bit>
#include <stdexcept>

namespace lexitour {
namespace {

// These rules repeat model/metrics.py step by step, so that they round alike. Those on the globe
// cannot, and take off more than the two can differ by.
constexpr double kChordNoise = 3e-15;
constexpr double kGeographicalNoise = 1e-6;
constexpr double kEarthRadius = 6371.0088;
constexpr double kTsplibEarthRadius = 6378.388;
constexpr double kFullTurn = 360;
constexpr int kFinestExponent = -900;
// On a finer scale than this, the squares of short legs vanish.
constexpr int kUnderflowExponent = -500;

double angle_of(double chord) {
  return 2 * std::asin(std::clamp(chord / 2 - kChordNoise, 0.0, 1.0));
}

double nearest_whole(double distance) { return std::floor(distance + 0.5); }

}  // namespace

Ruler::Rule Ruler::rule_called(std::string_view metric) {
  constexpr std::array<std::string_view, 10> kNames{
      "euclidean",  "rounded",    "haversine",  "tsplib-ceil",  "tsplib-man",
      "tsplib-max", "tsplib-att", "tsplib-geo", "tsplib-xray1", "tsplib-xray2"};
  const auto rank = std::ranges::find(kNames, metric) - kNames.begin();
  if (rank == std::ssize(kNames)) throw std::invalid_argument("no such metric");
  return static_cast<Rule>(rank);
}

Ruler::Ruler(std::string_view metric, const Box& box, Cost most_units)
    : rule_(rule_called(metric)) {
  const double farthest =
      distance({box.high[0] - box.low[0], box.high[1] - box.low[1], box.high[2] - box.low[2]});
  if (!std::isfinite(farthest)) throw std::invalid_argument("a point is out of range");
  const bool whole = rule_ != Rule::kEuclidean && rule_ != Rule::kHaversine;
  std::frexp(farthest, &exponent_);
  exponent_ -= static_cast<int>(std::bit_width(static_cast<std::uint64_t>(most_units))) - 2;
  exponent_ = std::max(exponent_, whole ? 0 : kFinestExponent);
  scale_ = std::ldexp(1.0, -exponent_);
  is_plain_ = rule_ == Rule::kEuclidean || (rule_ == Rule::kRounded && exponent_ == 0);
  bias_ = whole ? 0.5 : 0;
  dearest_ = static_cast<Cost>(farthest * scale_) + 1;
}

bool Ruler::keeps_triangles() const {
  return (rule_ == Rule::kEuclidean || rule_ == Rule::kHaversine) && exponent_ > kUnderflowExponent;
}

// The X-ray rules take 360 for a full turn, which keeps no triangles beyond one turn.
bool Ruler::is_nearly_metric() const {
  return keeps_triangles() || (exponent_ == 0 && !wraps_round());
}

Cost Ruler::to_box(const Point& point, const Box& box) const {
  Point gaps;
  for (int axis = 0; axis < 3; ++axis) {
    gaps[axis] = std::abs(point[axis] - std::clamp(point[axis], box.low[axis], box.high[axis]));
  }
  if (is_plain_) return plain(gaps[0], gaps[1], gaps[2]);
  if (wraps_round()) {
    // The first motor turns either way round.
    const double widest = std::max(box.high[0] - point[0], point[0] - box.low[0]);
    gaps[0] = std::min(gaps[0], std::max({0.0, gaps[0] - kFullTurn, kFullTurn - widest}));
  }
  return static_cast<Cost>(distance(gaps) * scale_);
}

double Ruler::distance(const Point& gaps) const {
  const auto [x, y, z] = gaps;
  const double squared = x * x + y * y + z * z;
  switch (rule_) {
    case Rule::kEuclidean:
      return std::sqrt(squared);
    case Rule::kRounded:
      return nearest_whole(std::sqrt(squared));
    case Rule::kHaversine:
      return kEarthRadius * angle_of(std::sqrt(squared));
    case Rule::kCeiling:
      return std::ceil(std::sqrt(squared));
    case Rule::kManhattan:
      return nearest_whole(x + y + z);
    case Rule::kMaximum:
      return nearest_whole(std::max({x, y, z}));
    case Rule::kPseudoEuclidean:
      return std::ceil(std::sqrt(squared / 10));
    case Rule::kGeographical:
      return 1 + std::floor(std::max(
                     0.0, kTsplibEarthRadius * angle_of(std::sqrt(squared)) - kGeographicalNoise));
    case Rule::kFirstDiffractometer:
      return nearest_whole(100 * std::max({x, y, z}));
    case Rule::kSecondDiffractometer:
      break;
  }
  return nearest_whole(100 * std::max({x / 1.25, y / 1.5, z / 1.15}));
}

}  // namespace lexitour
