// The capacitated vehicle routing problem: equal salesmen, one base, one load and no other rule.
// It is stated in a compact form, which does not change once it is complete, so threads share it.
// What a stop adds to a load, and whether that fits, is for resources/load.hpp to say.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "model/instance.hpp"
#include "model/neighbours.hpp"
#include "model/task.hpp"

namespace lexitour::heuristic::capacitated {

// A cost in the units of the table below. Three of them add up without overflow.
using Length = std::int32_t;
inline constexpr Length kForbiddenLength = Length{1} << 29;

// That of every salesman.
struct Vehicle {
  // Nothing unless the rules are those of a capacitated problem.
  static std::optional<Vehicle> of(const Instance& instance);

  LoadLimit limit;
  int most_stops;
  double mean_load;   // of a stop
  double mean_stops;  // when it is full
};

class Problem {
 public:
  // Whether the whole instance may be one, as far as its rules and size go.
  static bool suits_rules(const Instance& instance);
  // The neighbours must be complete.
  static bool suits_costs(const Instance& instance, const Neighbours& neighbours);

  Problem(const Instance& instance, const Neighbours& neighbours);
  // A part of the instance. Its cities are numbered as in this list, which begins with the depot.
  Problem(const Instance& instance, const Neighbours& neighbours, Vehicle vehicle,
          std::vector<int> origins, int salesmen);
  Problem(const Problem&) = delete;
  Problem& operator=(const Problem&) = delete;

  // The table is made in steps.
  [[nodiscard]] bool complete() const { return filling_.done(); }
  Work step() { return filling_.step(); }

  [[nodiscard]] int cities() const { return static_cast<int>(cities_); }
  [[nodiscard]] int salesmen() const { return salesmen_; }
  [[nodiscard]] int origin(int city) const { return origins_[city]; }
  [[nodiscard]] bool is_symmetric() const { return instance_->symmetric; }
  // In a part, a city may have none.
  [[nodiscard]] std::span<const int> neighbours(int city) const {
    return std::span(lists_).subspan(list_starts_[city],
                                     list_starts_[city + 1] - list_starts_[city]);
  }

  [[nodiscard]] const Vehicle& vehicle() const { return vehicle_; }
  [[nodiscard]] Load load_at(int city) const { return loads_[city]; }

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
  Vehicle vehicle_;
  std::vector<int> origins_;
  std::size_t cities_;
  int salesmen_;
  std::vector<Load> loads_;
  std::vector<int> lists_;  // of neighbours
  std::vector<std::size_t> list_starts_;
  double scale_;
  std::size_t columns_;  // where the transposed table begins, if that differs
  std::vector<Length> legs_;
  Task filling_;
};

}  // namespace lexitour::heuristic::capacitated
