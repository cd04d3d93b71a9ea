// The capacitated vehicle routing problem: equal salesmen, one base, one load and no other rule.
// It is stated in a compact form, which does not change once it is complete, so threads share it.
#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "model/instance.hpp"
#include "model/neighbours.hpp"
#include "model/task.hpp"

namespace lexitour::heuristic::capacitated {

// A cost in the units of the table below. Three of them add up without overflow.
using Length = std::int32_t;
inline constexpr Length kForbiddenLength = Length{1} << 29;

class Problem {
 public:
  static bool suits_rules(const Instance& instance);
  // The neighbours must be complete.
  static bool suits_costs(const Instance& instance, const Neighbours& neighbours);

  Problem(const Instance& instance, const Neighbours& neighbours);
  Problem(const Problem&) = delete;
  Problem& operator=(const Problem&) = delete;

  // The table is made in steps.
  [[nodiscard]] bool complete() const { return filling_.done(); }
  Work step() { return filling_.step(); }

  [[nodiscard]] int cities() const { return static_cast<int>(cities_); }
  [[nodiscard]] int salesmen() const { return instance_->salesmen(); }
  [[nodiscard]] int most_stops() const { return most_stops_; }
  [[nodiscard]] bool is_symmetric() const { return instance_->symmetric; }
  [[nodiscard]] std::span<const int> neighbours(int city) const { return neighbours_->of(city); }

  [[nodiscard]] std::int64_t capacity() const { return capacity_; }
  [[nodiscard]] std::int64_t demand(int city) const { return demands_[city]; }
  [[nodiscard]] double mean_demand() const { return mean_demand_; }

  // The legs out of a city and into it, by their other end.
  [[nodiscard]] const Length* legs_from(int city) const { return &legs_[city * cities_]; }
  [[nodiscard]] const Length* legs_to(int city) const { return &legs_[columns_ + city * cities_]; }
  [[nodiscard]] Length leg(int from, int to) const { return legs_from(from)[to]; }
  // What a cost of the instance is multiplied by.
  [[nodiscard]] double scale() const { return scale_; }
  [[nodiscard]] double typical_detour() const { return scale_ * neighbours_->typical_detour(); }

 private:
  Task fill();

  const Instance* instance_;
  const Neighbours* neighbours_;
  std::size_t cities_;
  int most_stops_;
  std::int64_t capacity_;
  std::vector<std::int64_t> demands_;
  double mean_demand_;
  double scale_;
  std::size_t columns_;  // where the transposed table begins, if that differs
  std::vector<Length> legs_;
  Task filling_;
};

}  // namespace lexitour::heuristic::capacitated
