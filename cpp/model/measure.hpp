// Whole amounts that must not be mixed up with costs, or with each other.
#pragma once

#include <compare>
#include <cstdint>

namespace lexitour {

template <class Tag>
class Measure {
 public:
  constexpr Measure() = default;
  constexpr explicit Measure(std::int64_t units) : units_(units) {}

  [[nodiscard]] constexpr std::int64_t units() const { return units_; }

  constexpr auto operator<=>(const Measure&) const = default;
  constexpr Measure operator-() const { return Measure(-units_); }
  constexpr Measure operator+(Measure other) const { return Measure(units_ + other.units_); }
  constexpr Measure operator-(Measure other) const { return Measure(units_ - other.units_); }
  constexpr Measure& operator+=(Measure other) { return *this = *this + other; }
  constexpr Measure& operator-=(Measure other) { return *this = *this - other; }

 private:
  std::int64_t units_ = 0;
};

using Load = Measure<struct LoadTag>;
using Duration = Measure<struct DurationTag>;

}  // namespace lexitour
