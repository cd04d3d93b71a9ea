// One annealing on the caller's thread, and helpers on further threads, with their plans shared.
// On a large plan with many routes, they all work on regions of that one plan instead.
#pragma once

#include <atomic>
#include <cstdint>
#include <deque>
#include <future>
#include <optional>
#include <vector>

#include "heuristic/annealing.hpp"
#include "heuristic/regions/regional_annealing.hpp"

namespace lexitour::heuristic {

class ParallelAnnealing {
 public:
  ParallelAnnealing(const Instance& instance, Neighbours& neighbours, Incumbent& incumbent,
                    std::uint64_t seed);
  ParallelAnnealing(const ParallelAnnealing&) = delete;
  ParallelAnnealing& operator=(const ParallelAnnealing&) = delete;
  ~ParallelAnnealing() { stopping_ = true; }

  // The first call gives a plan, unless legs are forbidden or there are limits or territories.
  void advance(Work budget);

  // Helpers touch nothing shared between these two calls, so the caller may go on with other work.
  // With a budget each does that much work, and without one it works until it is stopped.
  void start_helpers(int count, std::optional<Work> budget);
  void stop_helpers();

  // Those of the annealing on the caller's thread.
  [[nodiscard]] Routes routes() const {
    return annealings_.empty() ? Routes() : annealings_.front().routes();
  }

  // See Annealing::expect. Not while helpers run.
  void expect(double now, double left);

 private:
  bool set_up(Work& budget);
  void offer_first_plan();
  void choose_search(Work& budget);
  void add_annealing();
  template <class Advance>
  void start_helper(std::optional<Work> budget, Advance advance);

  const Instance* instance_;
  Neighbours* neighbours_;
  Incumbent* incumbent_;
  Random seeds_;
  bool has_begun_ = false;
  Task savings_;
  std::optional<capacitated::Problem> capacitated_;
  std::deque<Annealing> annealings_;
  std::optional<RegionalAnnealing> regional_;  // in their place
  std::atomic<bool> stopping_ = false;
  std::vector<std::future<void>> helpers_;  // last, as their end must be awaited first
};

}  // namespace lexitour::heuristic
