// A second proof, for one table of costs: branching on the assignment bound alone.
//
// Its bound knows nothing of stop counts, but a block takes it microseconds. That wins where the
// two directions of a leg have little to do with each other, as in the paper's problems.
//
// Why it is valid: no plan holds all legs of a flaw, so each is in the block that drops the first
// of them that it lacks, and fixes those before.
#pragma once

#include <vector>

#include "exact/flaws.hpp"
#include "exact/rematcher.hpp"
#include "exact/trial_ramp.hpp"

namespace lexitour::exact {

class AssignmentProof {
 public:
  static bool suits(const Instance& instance);

  // The assignment must be complete. Its rounds start from its bound, or from a higher known one.
  AssignmentProof(const Instance& instance, const AssignmentBound& assignment, Incumbent& incumbent,
                  Cost known_bound);
  AssignmentProof(const AssignmentProof&) = delete;
  AssignmentProof& operator=(const AssignmentProof&) = delete;

  // `highest` is the incumbent's cost, or a cost that no plan reaches. It must be above the bound.
  void step(Cost highest);

  [[nodiscard]] Cost bound() const { return bound_; }
  [[nodiscard]] Work work() const { return work_; }
  [[nodiscard]] bool gave_up() const { return gave_up_; }

 private:
  struct Level {
    Matching matching;
    std::vector<int> rows;  // of the legs to drop, in turn
    std::size_t next = 0;
  };

  void start_round(Cost highest);
  void next_block();
  void open(Level& level);

  const Instance* instance_;
  const AssignmentBound* assignment_;
  Incumbent* incumbent_;
  Rematcher rematcher_;
  Flaws flaws_;
  TrialRamp ramp_;

  std::vector<Level> levels_;  // the first depth_ are in use; the others keep their memory
  std::size_t depth_ = 0;
  Cost trial_ = 0;
  Cost bound_;
  Work work_ = 0;
  bool gave_up_ = false;
};

}  // namespace lexitour::exact
