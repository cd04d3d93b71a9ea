// A diving heuristic. It runs the Lagrangian branch-and-bound with a cutoff that is far too high
// for a proof, forces likely legs, and restarts when a dive stops finding better plans. It matters
// when costs have no geometry, where the annealing's plans can cost several times as much.
#pragma once

#include "lagrangian/layered_proof.hpp"

namespace lexitour::lagrangian {

class Diver {
 public:
  Diver(const Graph& graph, const bounds::AssignmentBound& assignment, Incumbent& incumbent,
        Settings settings)
      : search_(graph, assignment, incumbent,
                {.kernel = settings.kernel, .shortcuts = settings.shortcuts, .dives = true}) {}

  // `upper_bound` is the incumbent's cost, or a cost that no plan reaches. It must exceed bound().
  void step(Cost upper_bound);

  [[nodiscard]] Cost bound() const { return search_.bound(); }
  [[nodiscard]] Work work() const { return search_.work(); }
  [[nodiscard]] bool rooted() const { return search_.rooted(); }

 private:
  void begin_dive(Cost upper_bound);

  LayeredProof search_;
  int dives_ = 0;
  Work patience_ = 0;  // the work that a dive may do without finding a better plan
  Work give_up_at_ = 0;
  Cost upper_bound_ = kUnbounded;
};

}  // namespace lexitour::lagrangian
