// Small random changes to a whole plan, facilities included, each judged by exact sums.
//
// It is slow, but sees what the annealing cannot: which route should get a scarce facility, and
// small differences between huge costs.
#pragma once

#include <compare>
#include <span>
#include <vector>

#include "model/incumbent.hpp"
#include "model/random.hpp"

namespace lexitour::heuristic {

class Tinkerer {
 public:
  static bool suits(const Instance& instance);

  Tinkerer(const Instance& instance, Random& random) : instance_(&instance), random_(&random) {}

  // Shakes up a plan, lowers its cost as far as it will go, and offers the outcome. It works in
  // proportion to the work done beside it.
  void advance(const Plan& fallback, Incumbent& incumbent, Work beside, Work& work);

 private:
  // A leg to the depot ends one salesman's route, and the next leg starts the next one's. With
  // optional cities, a last route has those that are skipped.
  struct Leg {
    int to;
    int facility;
  };

  struct Score {
    int faults = 0;
    Cost objective = 0;
    Cost total = 0;
    auto operator<=>(const Score&) const = default;
  };

  Score score_of_route(int salesman, std::span<const Leg> legs);
  void restart(const Plan& plan);
  void change(std::vector<Leg>& legs) const;
  [[nodiscard]] Score score(const std::vector<Leg>& legs);
  [[nodiscard]] Plan plan() const;

  const Instance* instance_;
  Random* random_;
  std::vector<Leg> legs_;
  std::vector<Leg> trial_;
  std::vector<int> uses_left_;
  Score score_;
  int patience_ = 0;
};

}  // namespace lexitour::heuristic
