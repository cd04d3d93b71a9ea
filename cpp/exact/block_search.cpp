#include "exact/block_search.hpp"

#include <algorithm>
#include <cmath>
#include <iterator>
#include <limits>

#include "exact/branching.hpp"
#include "exact/cuts.hpp"
#include "exact/elimination.hpp"
#include "exact/enumeration.hpp"
#include "tune.hpp"

namespace lexitour::exact {
namespace {

constexpr Work kLargestEnumeration = 20'000'000;

}  // namespace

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
    ascent_.restart(TUNE(REACH0, 0.5) * regret);
  }
  const Value before = value_;
  if (!climb(root, int(TUNE(ROOTSTEPS, 28) * std::pow(graph_->cities / 30.0, TUNE(ROOTSTEPSN, 0.5))), work)) return true;
  if (relaxation_.strains_grid()) {
    coarsen(*grid_, root);
    batches_ = idle_batches_ = 0;
    return false;
  }
  const double gain = static_cast<double>(value_ - before);
  const bool idle =
      gain < TUNE(ROOTGAIN, 0.06) * std::max(regret, static_cast<double>(value_ - first_value_));
  idle_batches_ = idle ? idle_batches_ + 1 : 0;
  if (TUNE(LOG, 0) > 1)
    fprintf(stderr, "root %d value %.2f reach %.3f cuts %zu work %ld\n", batches_,
            grid_->cost_of(0) + value_ / grid_->units(1), ascent_.reach() / grid_->units(1),
            root.cuts.size(), work / 1000);
  if (idle_batches_ >= TUNE(ROOTIDLE, 2)) return true;
  bool changed = false;
  if (batches_ % 4 == 0 && incumbent_->plan() && gap() < TUNE(ROOTELIM, 10) * regret) {
    drop_dear_letters(*graph_, relaxation_, trial(), root.alphabet, work);
    changed = true;
  }
  if ((idle || !root.cuts.empty() || batches_ % int(TUNE(CUTEVERY, 7)) == 0) && TUNE(CUTS, 1)) {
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
  if (block.bound >= trial()) return close_top();
  if (batches_ == 0) {
    STAT(0)++;
    if (!load(block, work) || !climb(block, 0, work) || !shrink(block, work)) return close_top();
    if (try_enumeration(block, work)) return close_top();
    ascent_.restart(TUNE(REACH1, 0.16) * gap());
  }
  const double gap_before = gap();
  const Work letters_before = block.alphabet.letters();
  if (!climb(block, int(TUNE(STEPS, 34) * std::pow(graph_->cities / 30.0, TUNE(STEPSN, 0.3))), work)) return close_top();
  if (TUNE(NODECUTS, 1) && !block.cuts.empty() && batches_ == 2) {
    ascent_.drop_slack_cuts(block);
    add_cuts(*graph_, ascent_.usage(), block, work);
  }
  if (!shrink(block, work)) return close_top();
  if (try_enumeration(block, work)) return close_top();
  if (gap() > TUNE(GAIN, 0.75) * gap_before &&
      block.alphabet.letters() > TUNE(SHRINK, 0.72) * letters_before)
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
  const Work budget = std::min(kLargestEnumeration, Work(TUNE(BUDGET, 750) / 16) * graph_->layers * graph_->sheet_size());
  if (enumeration_boost_ == 1 && (!settings_.shortcuts || letters > letters_to_enumerate_ || !is_worth_guiding(*graph_, block.alphabet, budget))) {
    return false;
  }
  const Work before = work;
  const bool settled =
      enumerate(*graph_, *grid_, relaxation_, block.alphabet, trial(), *incumbent_, enumeration_boost_ * budget, work);
  STAT(settled ? 2 : 3)++;
  STAT(4) += (work - before) / 1000;
  if (TUNE(LOG, 0) > 2)
    fprintf(stderr, "  enum letters %.0f gap %.1f work %ld %d\n", letters, gap() / grid_->units(1),
            (work - before) / 1000, settled);
  letters_to_enumerate_ = settled ? letters_to_enumerate_ * TUNE(EUP, 1.03)
                                  : std::min(letters_to_enumerate_, letters) * TUNE(EDOWN, 0.75);
  letters_to_enumerate_ = std::clamp(letters_to_enumerate_, 2.0 * graph_->cities, 1e9);
  return settled;
}

void BlockSearch::branch(Work& work) {
  const Block& block = open_.back();
  const double excess = static_cast<double>(block.alphabet.letters()) / letters_to_enumerate_;
  const int most = static_cast<int>(std::clamp(TUNE(SBK, 4) * std::log2(excess / TUNE(SBMIN, 1.1)), 1.0, TUNE(SBMAX, 16)));
  const std::vector<Question> questions = open_questions(*graph_, ascent_.usage(), block.alphabet, most);
  work += 20 * Work{graph_->cities} * graph_->layers;
  if (questions.empty()) {
    enumeration_boost_ *= 2;
    return;
  }
  std::vector<Block> blocks = questions.size() == 1 ? split(*graph_, block, questions.front())
                                                    : best_split(block, questions, work);
  close_top();
  std::ranges::move(blocks, std::back_inserter(open_));
}

// Tries each question with a few steps on its answers, and keeps the one that leaves least gap.
std::vector<Block> BlockSearch::best_split(const Block& block, const std::vector<Question>& questions, Work& work) {
  const double whole_gap = gap();
  std::vector<Block> best;
  double least_left = std::numeric_limits<double>::infinity();
  for (const Question& question : questions) {
    std::vector<Block> kept;
    double left = 0;
    for (Block& answer : split(*graph_, block, question)) {
      ascent_.restart(TUNE(SBREACH, 0.3) * whole_gap);
      if (left >= least_left) break;
      if (!load(answer, work) || !climb(answer, int(TUNE(SBSTEPS, 15)), work)) continue;
      left += std::pow(gap() / whole_gap, TUNE(SBPOW, 4));
      kept.push_back(std::move(answer));
    }
    if (left >= least_left) continue;
    least_left = left;
    best = std::move(kept);
    if (best.size() < 2) break;
  }
  return best;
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
