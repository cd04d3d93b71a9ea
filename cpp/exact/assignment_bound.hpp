// The first bound: give every city one leg out and one leg in, each at its cheapest table's cost.
//
// Why it is valid: every plan is such an assignment once the depot has a row for each salesman who
// could go out. Where some may stay home, those rows may pick the depot itself at no cost. A
// city that is left out picks itself.
#pragma once

#include <vector>

#include "exact/cheapest_legs.hpp"
#include "model/assignment.hpp"

namespace lexitour::exact {

// leaving[from] + entering[to] is at most the cost of that leg in any table.
struct Potentials {
  std::vector<Cost> leaving;
  std::vector<Cost> entering;
};

class AssignmentBound {
 public:
  explicit AssignmentBound(const CheapestLegs& legs);
  AssignmentBound(const AssignmentBound&) = delete;
  AssignmentBound& operator=(const AssignmentBound&) = delete;

  // Returns false if that proves that there is no plan.
  bool step(Work& work) { return assignment_.place_row(work); }
  [[nodiscard]] bool complete() const { return assignment_.complete(); }

  // On the objective. Valid before it is complete too.
  [[nodiscard]] Cost bound() const;

  // Their magnitudes, summed over the legs of a plan, stay below 4 * kLargestSum.
  [[nodiscard]] Potentials potentials() const;

  // What a city typically loses by its best leg that has a regret. It sets the size of first steps.
  [[nodiscard]] Cost typical_regret() const;

  [[nodiscard]] const Assignment& solution() const { return assignment_; }

 private:
  [[nodiscard]] Assignment pose() const;

  const Instance* instance_;
  const CheapestLegs* legs_;
  std::vector<Cost> depot_row_;
  Assignment assignment_;
};

}  // namespace lexitour::exact
