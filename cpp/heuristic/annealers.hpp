// One annealing on the caller's thread, and helpers on further threads, with their plans shared.
#pragma once

#include <atomic>
#include <cstdint>
#include <deque>
#include <future>
#include <vector>

#include "heuristic/annealing.hpp"

namespace lexitour::heuristic {

class Annealers {
 public:
  Annealers(const Instance& instance, Incumbent& incumbent, std::uint64_t seed);
  Annealers(const Annealers&) = delete;
  Annealers& operator=(const Annealers&) = delete;
  ~Annealers() { stopping_ = true; }

  void advance(Work budget);

  // Helpers touch nothing shared between these two calls, so the caller may go on with other work.
  void start_helpers(int count);
  void stop_helpers();

  // See Annealing::expect. Not while helpers run.
  void expect(double now, double seconds_left);

 private:
  const Instance* instance_;
  Incumbent* incumbent_;
  Random seeds_;
  Neighbours neighbours_;
  std::deque<Annealing> annealings_;
  std::atomic<bool> stopping_ = false;
  std::vector<std::future<void>> helpers_;  // last, as their end must be awaited first
};

}  // namespace lexitour::heuristic
