#include "exact/prover.hpp"

#include <algorithm>
#include <cmath>

#include "tune.hpp"

namespace lexitour::exact {

struct Prover::Layered {
  Layered(const Graph& graph, const AssignmentBound& assignment, Incumbent& incumbent,
          Settings settings)
      : grid(graph, assignment), root(graph), search(graph, grid, incumbent, settings) {
    for (int city = 1; city < graph.cities; ++city)
      root.prices.visit(city) = grid.first_price(city);
    for (int crew = 0; crew < std::ssize(graph.crews); ++crew) {
      root.prices.weight(crew) = TUNE(RHO, 10) * std::max(1.0, grid.units(grid.typical_regret()));
    }
  }

  Grid grid;
  Block root;
  BlockSearch search;
  bool rooted = false;
  int rounds = 0;
  double rise = 0;  // of the trial value, in the last round
  Work round_start = 0;
  Work round_before = 0;
};

Prover::Prover(const Instance& instance, Incumbent& incumbent, Settings settings)
    : incumbent_(&incumbent),
      settings_(settings),
      ceiling_(instance.ceiling()),
      assignment_(instance),
      graph_(Graph::within_reach(instance)),
      bound_(assignment_.bound()) {}

Prover::~Prover() = default;

void Prover::advance_assignment(Work budget) {
  for (const Work end = work_ + budget; work_ < end && !settled() && !assignment_.complete();) {
    bound_ = assignment_.step(work_) ? assignment_.bound() : ceiling_;
  }
}

void Prover::advance(Work budget) {
  const Work end = work_ + budget;
  advance_assignment(budget);
  while (work_ < end && graph_ && bound_ < std::min(ceiling_, incumbent_->cost())) step();
  STAT(5) += work_ - (end - budget);
}

void Prover::step() {
  if (!layered_) layered_ = std::make_unique<Layered>(*graph_, assignment_, *incumbent_, settings_);
  BlockSearch& search = layered_->search;
  if (!layered_->rooted) {
    layered_->rooted = search.refine_root(layered_->root, work_);
    bound_ = std::max(bound_, layered_->root.bound);
  } else if (search.finished()) {
    start_round();
  } else {
    search.step(work_);
    if (search.finished()) bound_ = std::max(bound_, search.bound());
  }
}

// Each round should take a few times the work of the last, so that all earlier ones cost little
// and the last one does not overshoot by much.
void Prover::start_round() {
  Layered& state = *layered_;
  const Work last_round = work_ - state.round_start;
  if (state.rounds == 0) {
    state.rise = TUNE(RISE0, 0.5) * static_cast<double>(state.grid.typical_regret());
    if (graph_->instance->longest()) state.rise /= graph_->instance->salesmen();
  } else if (state.rounds > 1) {
    const double growth =
        static_cast<double>(last_round + 1) / static_cast<double>(state.round_before + 1);
    state.rise *= std::clamp(std::log(TUNE(GROW, 4)) / std::log(std::max(growth, 1.01)), 0.5,
                             TUNE(MAXRISE, 2));
  }
  state.rise = std::clamp(state.rise, 1.0, static_cast<double>(kLargestSum));
  Cost trial = std::min(bound_ + std::llround(state.rise), static_cast<long long>(ceiling_));
  if (static_cast<double>(incumbent_->cost() - bound_) <= TUNE(JUMP, 1.5) * state.rise)
    trial = incumbent_->cost();
  while (state.grid.units(trial - state.root.bound) >
         static_cast<double>(state.grid.largest_leg()) / 4) {
    coarsen(state.grid, state.root);
  }
  if (TUNE(LOG, 0))
    fprintf(stderr, "round %d bound %ld trial %ld inc %ld work %ld cuts %zu\n", state.rounds,
            bound_, trial, incumbent_->cost(), work_ / 1000, state.root.cuts.size());
  state.search.start(state.root, trial);
  state.round_before = last_round;
  state.round_start = work_;
  ++state.rounds;
}

Cost Prover::bound() const {
  const bool searching = layered_ && !layered_->search.finished();
  return std::min(incumbent_->cost(),
                  searching ? std::max(bound_, layered_->search.bound()) : bound_);
}

}  // namespace lexitour::exact
