#include "exact/block_search.hpp"

#include <algorithm>
#include <cmath>
#include <iterator>

#include "exact/branching.hpp"
#include "exact/cuts.hpp"
#include "exact/elimination.hpp"
#include "exact/enumeration.hpp"
#include "tune.hpp"

namespace lexitour::exact {

BlockSearch::BlockSearch(const Graph& graph, Grid& grid, Incumbent& incumbent, Settings settings)
    : graph_(&graph),
      grid_(&grid),
      incumbent_(&incumbent),
      settings_(settings),
      relaxation_(graph, grid, settings.kernel),
      ascent_(graph, relaxation_, incumbent) {}

bool BlockSearch::refine_root(Block& root, Work& work) {
  const double regret = std::max(1.0, grid_->units(grid_->typical_regret()));
  if (batches_ == 0) {
    if (!load(root, work)) return true;
    first_value_ = value_ = relaxation_.evaluate(root.prices, work);
    ascent_.restart(TUNE(REACH0, 1) * regret);
  }
  const Value before = value_;
  if (!climb(root, int(TUNE(ROOTSTEPS, 30)), work)) return true;
  if (relaxation_.strains_grid()) {
    coarsen(*grid_, root);
    batches_ = idle_batches_ = 0;
    return false;
  }
  const double gain = static_cast<double>(value_ - before);
  const bool idle =
      gain < TUNE(ROOTGAIN, 0.01) * std::max(regret, static_cast<double>(value_ - first_value_));
  idle_batches_ = idle ? idle_batches_ + 1 : 0;
  if (TUNE(LOG, 0) > 1)
    fprintf(stderr, "root %d value %.2f reach %.3f cuts %zu work %ld\n", batches_,
            grid_->cost_of(0) + value_ / grid_->units(1), ascent_.reach() / grid_->units(1),
            root.cuts.size(), work / 1000);
  if (idle_batches_ >= TUNE(ROOTIDLE, 2) + graph_->cities * TUNE(ROOTIDLEN, 0)) return true;
  bool changed = false;
  if (batches_ % 4 == 0 && incumbent_->plan()) {
    drop_dear_letters(*graph_, relaxation_, trial(), root.alphabet, work);
    changed = true;
  }
  if (batches_ > 1 && TUNE(CUTS, 1)) {
    ascent_.drop_slack_cuts(root);
    add_cuts(*graph_, ascent_.usage(), root, work);
    changed = true;
  }
  return changed && !load(root, work);
}

void BlockSearch::start(const Block& block, Cost trial) {
  trial_ = trial;
  open_.assign(1, block);
  batches_ = 0;
}

void BlockSearch::step(Work& work) {
  Block& block = open_.back();
  const Work work_before = work;
  if (block.bound >= trial()) return close_top();
  if (batches_ == 0) {
    STAT(0)++;
    if (!load(block, work) || !climb(block, 0, work) || !shrink(block, work)) return close_top();
    if (try_enumeration(block, work)) return close_top();
    ascent_.restart(TUNE(REACH1, 0.5) * gap());
  }
  const double gap_before = gap();
  const Work letters_before = block.alphabet.letters();
  if (!climb(block, int(TUNE(STEPS, 20)), work)) return close_top();
  if (TUNE(NODECUTS, 1) && !block.cuts.empty() && batches_ == 2) {
    ascent_.drop_slack_cuts(block);
    add_cuts(*graph_, ascent_.usage(), block, work);
  }
  if (!shrink(block, work)) return close_top();
  (void)work_before;
  if (try_enumeration(block, work)) return close_top();
  if (gap() > TUNE(GAIN, 0.85) * gap_before &&
      block.alphabet.letters() > TUNE(SHRINK, 0.8) * letters_before)
    branch(work);
}

// The functions that work on a block return false once it is known to hold no plan below the trial.
bool BlockSearch::load(Block& block, Work& work) {
  if (!block.alphabet.tidy(work)) {
    block.bound = std::max(block.bound, trial());
    return false;
  }
  relaxation_.load(block, trial(), work);
  return true;
}

bool BlockSearch::climb(Block& block, int steps, Work& work) {
  ++batches_;
  STAT(1)++;
  value_ = steps == 0 ? relaxation_.evaluate(block.prices, work)
                      : ascent_.climb(block, trial(), steps, work);
  block.bound = std::max(block.bound, std::min(trial(), relaxation_.tariff().least_cost(value_)));
  return block.bound < trial();
}

bool BlockSearch::shrink(Block& block, Work& work) {
  drop_dear_letters(*graph_, relaxation_, trial(), block.alphabet, work);
  const Cost cap = graph_->instance->cap(trial());
  if (cap < kUnbounded && TUNE(CAPPASS, 1))
    drop_letters_past_cap(*graph_, cap, block.alphabet, work);
  if (!load(block, work)) return false;
  --batches_;
  return climb(block, 0, work);
}

double BlockSearch::gap() const {
  return static_cast<double>(relaxation_.tariff().allowance(trial()) - value_ + 1);
}

bool BlockSearch::try_enumeration(const Block& block, Work& work) {
  const auto letters = static_cast<double>(block.alphabet.letters());
  if (enumeration_boost_ == 1 && (!settings_.enumerates || letters > letters_to_enumerate_))
    return false;
  const Work budget =
      enumeration_boost_ * static_cast<Work>(TUNE(BUDGET, 100) * graph_->cities * graph_->layers *
                                             (graph_->stride / 16));
  const Work before = work;
  const bool settled =
      enumerate(*graph_, *grid_, relaxation_, block.alphabet, trial(), *incumbent_, budget, work);
  STAT(settled ? 2 : 3)++;
  STAT(4) += (work - before) / 1000;
  if (TUNE(LOG, 0) > 2)
    fprintf(stderr, "  enum letters %.0f gap %.1f work %ld %d\n", letters, gap() / grid_->units(1),
            (work - before) / 1000, settled);
  letters_to_enumerate_ = settled ? letters_to_enumerate_ * TUNE(EUP, 1.03)
                                  : std::min(letters_to_enumerate_, letters) * TUNE(EDOWN, 0.9);
  letters_to_enumerate_ = std::clamp(letters_to_enumerate_, 2.0 * graph_->cities, 1e9);
  return settled;
}

void BlockSearch::branch(Work& work) {
  std::vector<Block> blocks = split(*graph_, ascent_.usage(), open_.back());
  work += 20 * Work{graph_->cities} * graph_->layers;
  if (blocks.empty()) {
    enumeration_boost_ *= 2;
    return;
  }
  close_top();
  std::ranges::move(blocks, std::back_inserter(open_));
}

void BlockSearch::close_top() {
  open_.pop_back();
  batches_ = 0;
  enumeration_boost_ = 1;
}

Cost BlockSearch::bound() const {
  Cost bound = trial();
  for (const Block& block : open_) bound = std::min(bound, block.bound);
  return bound;
}

}  // namespace lexitour::exact
