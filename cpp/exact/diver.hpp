// Finds plans by searching the layers depth first, below a trial value that is far too high for a
// proof. Where costs have no geometry, the annealing's plans can cost several times as much.
#pragma once

#include "exact/layered_proof.hpp"

namespace lexitour::exact {

class Diver {
 public:
  Diver(const Graph& graph, const AssignmentBound& assignment, Incumbent& incumbent,
        Settings settings)
      : search_(graph, assignment, incumbent,
                {.kernel = settings.kernel, .shortcuts = settings.shortcuts, .dives = true}) {}

  // `highest` is the incumbent's cost, or a cost that no plan reaches. It must be above the bound.
  void step(Cost highest);

  [[nodiscard]] Cost bound() const { return search_.bound(); }
  [[nodiscard]] Work work() const { return search_.work(); }
  [[nodiscard]] bool rooted() const { return search_.rooted(); }

 private:
  void begin_dive(Cost highest);

  LayeredProof search_;
  int dives_ = 0;
  Work patience_ = 0;  // for a dive that finds nothing
  Work give_up_at_ = 0;
  Cost highest_ = kUnbounded;
};

}  // namespace lexitour::exact
