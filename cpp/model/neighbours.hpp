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

  // How much dearer a good leg tends to be than the best. It sets the scale of temperatures.
  [[nodiscard]] double typical_detour() const { return typical_detour_; }

 private:
  // A cost and a city. The first count_ are the nearest, in order, and others may follow.
  using Ranking = std::vector<std::pair<Cost, int>>;

  Task list_all();
  Work rank_every_stop(int city, Ranking& ranking) const;
  Work rank_nearby_stops(int city, Ranking& ranking) const;

  const Instance* instance_;
  std::size_t count_;
  std::vector<int> lists_;
  double typical_detour_ = 1;
  Task listing_;
};

}  // namespace lexitour
