// Iterated local search (Lourenço, Martin and Stützle, 2003) by small random changes to a whole
// plan, facilities included, each priced in exact sums.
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

class ExactLocalSearch {
 public:
  static bool suits(const Instance& instance);

  ExactLocalSearch(const Instance& instance, Random& random)
      : instance_(&instance), random_(&random) {}

  // Perturbs a plan, lowers its cost as far as it will go, and offers the outcome. It works in
  // proportion to the work done beside it.
  void advance(const Plan& fallback, Incumbent& incumbent, Work beside, Work& work);

 private:
  // A leg to the depot ends one salesman's route, and the next leg starts the next one's. With
  // optional cities, a last route has those that are skipped.
  struct Step {
    int to;
    int facility;
  };

  struct Score {
    int faults = 0;
    Cost objective = 0;
    Cost total = 0;
    auto operator<=>(const Score&) const = default;
  };

  Score score_of_route(int salesman, std::span<const Step> legs);
  void restart(const Plan& plan);
  void change(std::vector<Step>& legs) const;
  [[nodiscard]] Score score(const std::vector<Step>& legs);
  [[nodiscard]] Plan plan() const;

  const Instance* instance_;
  Random* random_;
  std::vector<Step> legs_;
  std::vector<Step> candidate_;
  std::vector<int> uses_left_;
  Score score_;
  int patience_ = 0;
};

}  // namespace lexitour::heuristic
