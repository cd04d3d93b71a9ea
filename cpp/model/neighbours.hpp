// Each stop's nearest other stops. Moves look only at these, so their cost does not grow with n.
#pragma once

#include <span>
#include <utility>
#include <vector>

#include "model/instance.hpp"
#include "model/task.hpp"

namespace lexitour {

class Neighbours {
 public:
  explicit Neighbours(const Instance& instance);
  Neighbours(const Neighbours&) = delete;
  Neighbours& operator=(const Neighbours&) = delete;

  // The lists are made in steps, by whoever needs them first.
  [[nodiscard]] bool complete() const { return listing_.done(); }
  Work step() { return listing_.step(); }

  // Nearest first, in either direction and in any of a few tables.
  [[nodiscard]] std::span<const int> of(int city) const {
    return std::span(lists_).subspan(city * count_, count_);
  }

  // The same, but that stops which a resource keeps apart, as by their windows, count as further.
  [[nodiscard]] std::span<const int> compatible(int city) const {
    return compatible_.empty() ? of(city) : std::span(compatible_).subspan(city * count_, count_);
  }
  // How much dearer a good leg tends to be than the best. It sets the scale of temperatures.
  [[nodiscard]] double typical_detour() const { return typical_detour_; }

 private:
  // A cost and a city. The first `count` are the nearest, in order, and others may follow.
  using Ranking = std::vector<std::pair<Cost, int>>;

  Task list_all();
  Task list_compatible(double typical_leg);
  Work rank_every_stop(int city, Ranking& ranking, std::size_t count) const;
  Work rank_nearby_stops(int city, Ranking& ranking, std::size_t count) const;

  const Instance* instance_;
  std::size_t count_;
  std::vector<int> lists_;
  std::vector<int> compatible_;  // only with resources that depend on order
  double typical_detour_ = 1;
  Task listing_;
};

}  // namespace lexitour
