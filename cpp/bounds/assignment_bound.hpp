// The assignment relaxation: every city gets one leg out and one leg in, each at its least cost in
// any table. Subtours and stop counts are ignored.
//
// Why it is valid: the depot has one row for each salesman who could go out, so every plan is such
// an assignment. If some salesmen may stay at home, those rows may be assigned to the depot itself
// at no cost. A skipped city is assigned to itself, at its skip cost.
#pragma once

#include <vector>

#include "bounds/cheapest_legs.hpp"
#include "model/assignment.hpp"

namespace lexitour::bounds {

// A feasible dual solution: leaving[from] + entering[to] is at most the cost of that leg in any
// table.
struct AssignmentDuals {
  std::vector<Cost> leaving;
  std::vector<Cost> entering;
};

class AssignmentBound {
 public:
  explicit AssignmentBound(const CheapestLegs& legs);
  AssignmentBound(const AssignmentBound&) = delete;
  AssignmentBound& operator=(const AssignmentBound&) = delete;

  // Assigns one more row. Returns false if that proves that there is no plan.
  bool step(Work& work) { return assignment_.place_row(work); }
  [[nodiscard]] bool complete() const { return assignment_.complete(); }

  // A lower bound on the objective. It is valid even before the assignment is complete.
  [[nodiscard]] Cost bound() const;

  // The sum of their absolute values over the legs of a plan is below 4 * kLargestSum.
  [[nodiscard]] AssignmentDuals duals() const;

  // The median, over the cities, of the least positive reduced cost of a leg out. The proofs use it
  // as the scale of their first steps.
  [[nodiscard]] Cost typical_reduced_cost() const;

  [[nodiscard]] const Assignment& solution() const { return assignment_; }

 private:
  [[nodiscard]] Assignment make_assignment() const;

  const Instance* instance_;
  const CheapestLegs* legs_;
  std::vector<Cost> depot_row_;
  Assignment assignment_;
};

}  // namespace lexitour::bounds
