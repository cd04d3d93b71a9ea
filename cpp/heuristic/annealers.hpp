// One annealing on the caller's thread, and helpers on further threads, with their plans shared.
#pragma once

#include <atomic>
#include <cstdint>
#include <deque>
#include <future>
#include <optional>
#include <vector>

#include "heuristic/annealing.hpp"

namespace lexitour::heuristic {

class Annealers {
 public:
  Annealers(const Instance& instance, Neighbours& neighbours, Incumbent& incumbent,
            std::uint64_t seed)
      : instance_(&instance), neighbours_(&neighbours), incumbent_(&incumbent), seeds_(seed) {}
  Annealers(const Annealers&) = delete;
  Annealers& operator=(const Annealers&) = delete;
  ~Annealers() { stopping_ = true; }

  // The first call gives a plan, unless legs are forbidden or there are limits or territories.
  void advance(Work budget);

  // Helpers touch nothing shared between these two calls, so the caller may go on with other work.
  // With a budget each does that much work, and without one it works until it is stopped.
  void start_helpers(int count, std::optional<Work> budget);
  void stop_helpers();

  // See Annealing::expect. Not while helpers run.
  void expect(double now, double left);

 private:
  const Instance* instance_;
  Neighbours* neighbours_;
  Incumbent* incumbent_;
  Random seeds_;
  bool has_begun_ = false;
  std::deque<Annealing> annealings_;
  std::atomic<bool> stopping_ = false;
  std::vector<std::future<void>> helpers_;  // last, as their end must be awaited first
};

}  // namespace lexitour::heuristic
