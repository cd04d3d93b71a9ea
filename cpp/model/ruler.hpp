// The distance rules for points, in whole units that are never more than the true distance.
//
// Each rule grows with the gap along each axis, so the gaps to a box give a floor for all within.
#pragma once

#include <array>
#include <cmath>
#include <cstdint>
#include <string_view>

#include "model/cost.hpp"

namespace lexitour {

// On the globe, a vector of length 1.
using Point = std::array<double, 3>;

struct Box {
  Point low;
  Point high;
};

class Ruler {
 public:
  // The unit is as fine as it can be while no distance within the box passes `most_units`.
  Ruler(std::string_view metric, const Box& box, Cost most_units);

  [[nodiscard]] Cost between(const Point& one, const Point& other) const {
    if (!is_plain_) return to_box(one, {other, other});
    return plain(one[0] - other[0], one[1] - other[1], one[2] - other[2]);
  }
  [[nodiscard]] Cost to_box(const Point& point, const Box& box) const;

  // The unit is 2 to this power.
  [[nodiscard]] int exponent() const { return exponent_; }
  [[nodiscard]] Cost dearest() const { return dearest_; }
  // No way round by other points is truly shorter than the direct leg.
  [[nodiscard]] bool keeps_triangles() const;
  // Its distances are those of a true metric, or those rounded to whole units.
  [[nodiscard]] bool is_nearly_metric() const;

 private:
  enum class Rule : std::uint8_t {
    kEuclidean,
    kRounded,
    kHaversine,
    kCeiling,
    kManhattan,
    kMaximum,
    kPseudoEuclidean,
    kGeographical,
    kFirstDiffractometer,
    kSecondDiffractometer,
  };

  static Rule rule_called(std::string_view metric);
  [[nodiscard]] bool wraps_round() const {
    return rule_ == Rule::kFirstDiffractometer || rule_ == Rule::kSecondDiffractometer;
  }
  [[nodiscard]] double distance(const Point& gaps) const;
  [[nodiscard]] Cost plain(double x, double y, double z) const {
    return static_cast<Cost>(std::sqrt(x * x + y * y + z * z) * scale_ + bias_);
  }

  Rule rule_;
  int exponent_ = 0;
  double scale_ = 1;
  double bias_ = 0;
  bool is_plain_ = false;
  Cost dearest_ = 0;
};

}  // namespace lexitour
