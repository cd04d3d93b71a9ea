// Branch-and-bound on the assignment bound, for problems with one table of costs. It follows
// Carpaneto and Toth (1980), "Some new branching and bounding criteria for the asymmetric
// travelling salesman problem", and also branches on routes with a wrong number of stops.
//
// The bound ignores stop counts, but a node takes only microseconds. That wins when the costs of
// the two directions of a leg are unrelated, as in the paper's problems.
//
// Why it is valid: a violation is a list of legs that no plan uses all of. Child i forbids leg i
// and fixes the legs before it, so every plan of the parent belongs to exactly one child.
#pragma once

#include <vector>

#include "bounds/assignment_search/incremental_assignment.hpp"
#include "bounds/assignment_search/violation_finder.hpp"
#include "bounds/cutoff_schedule.hpp"

namespace lexitour::bounds {

class AssignmentProof {
 public:
  static bool suits(const Instance& instance);

  // The assignment must be solved. The rounds start from its bound, or from `known_bound` if that
  // is higher.
  AssignmentProof(const Instance& instance, const AssignmentBound& assignment, Incumbent& incumbent,
                  Cost known_bound);
  AssignmentProof(const AssignmentProof&) = delete;
  AssignmentProof& operator=(const AssignmentProof&) = delete;

  // `upper_bound` is the incumbent's cost, or a cost that no plan reaches. It must exceed bound().
  void step(Cost upper_bound);

  [[nodiscard]] Cost bound() const { return bound_; }
  [[nodiscard]] Work work() const { return work_; }
  [[nodiscard]] bool gave_up() const { return gave_up_; }

 private:
  struct Level {
    Matching matching;
    std::vector<int> rows;  // the rows whose legs are forbidden, one in each child
    std::size_t next = 0;
  };

  void start_round(Cost upper_bound);
  void next_node();
  void open(Level& level);

  const Instance* instance_;
  const AssignmentBound* assignment_;
  Incumbent* incumbent_;
  IncrementalAssignment incremental_;
  ViolationFinder violations_;
  CutoffSchedule schedule_;

  std::vector<Level> levels_;  // the first depth_ are in use; the rest are kept for their memory
  std::size_t depth_ = 0;
  Cost cutoff_ = 0;
  Cost bound_;
  Work work_ = 0;
  bool gave_up_ = false;
};

}  // namespace lexitour::bounds
