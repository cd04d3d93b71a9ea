#include "exact/block_search.hpp"

#include <algorithm>
#include <cmath>
#include <iterator>
#include <limits>

#include "exact/cuts.hpp"
#include "exact/elimination.hpp"
#include "exact/enumeration.hpp"

namespace lexitour::exact {
namespace {

// These figures were fitted together on random problems of all kinds. They affect speed alone.
constexpr double kRootReach = 0.55;   // of the typical regret
constexpr double kBlockReach = 0.14;  // of the gap
constexpr double kRootStepsPerCity = 1;
constexpr double kBlockStepsPerCity = 1.4;
constexpr double kIdleGainTimesCities = 1.2;  // of the root's gain so far
constexpr int kBatchesBetweenCutSearches = 7;
constexpr double kGoodShrinkage = 0.6;  // of the gap or the letters, to earn another batch

constexpr Work kEnumerationPerLetter = 100;
constexpr Work kLargestEnumeration = 20'000'000;
constexpr Work kMostForcedEnumeration = 200'000'000;

constexpr int kMostQuestionsTried = 16;
constexpr Work kMostWorkOnQuestions = 40'000'000;
constexpr int kStepsToTryAnAnswer = 13;

// A dive's gap is too wide to say how far the prices should move.
constexpr double kDiveReach = 0.2;  // of the typical regret
constexpr int kCitiesPerForcedLeg = 20;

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
    if (!load(root, work) || !evaluate(root, work)) return true;
    first_value_ = value_;
    ascent_.restart(kRootReach * regret);
  }
  if (steps_left_ == 0) begin_batch(root, kRootStepsPerCity);
  if (!climb(root, steps_left_, work)) return true;
  if (steps_left_ > 0) return false;
  if (relaxation_.strains_grid()) {
    coarsen(*grid_, root);
    batches_ = idle_batches_ = 0;
    return false;
  }
  const double gain_so_far = std::max(regret, static_cast<double>(value_ - first_value_));
  const bool idle = static_cast<double>(value_ - value_before_) * graph_->cities <
                    kIdleGainTimesCities * gain_so_far;
  idle_batches_ = idle ? idle_batches_ + 1 : 0;
  if (idle_batches_ == 2) return true;
  if (!idle && root.cuts.empty() && batches_ % kBatchesBetweenCutSearches != 0) return false;
  renew_cuts(root, work);
  return !load(root, work);
}

void BlockSearch::hold(const Block& root, std::vector<Lead> leads, Cost trial) {
  if (trial > trial_) open_.clear();
  bool keeps_top = false;
  for (auto block = open_.begin(); block != open_.end();) {
    const auto lead = std::ranges::find(leads, block->leader, &Lead::second);
    keeps_top = lead != leads.end();
    if (keeps_top) leads.erase(lead);
    block = keeps_top ? std::next(block) : open_.erase(block);
  }
  if (!keeps_top) forget_top();
  root_ = &root;
  queued_ = std::move(leads);
  trial_ = trial;
  unsettled_bound_ = kUnbounded;
}

std::vector<Lead> BlockSearch::leads() const {
  std::vector<Lead> leads = queued_;
  for (const Block& block : open_) leads.emplace_back(block.bound, block.leader);
  return leads;
}

// Its letters and prices are not those that the block had elsewhere, but its plans are.
void BlockSearch::open_next(Work& work) {
  const auto [bound, leader] = std::move(queued_.back());
  queued_.pop_back();
  Block block = *root_;
  block.bound = std::max(block.bound, bound);
  for (const Answer& answer : leader) {
    if (block.bound >= trial() || !block.alphabet.tidy(work)) return;
    block = answered(*graph_, block, answer);
  }
  open_.push_back(std::move(block));
}

void BlockSearch::step(Work& work) {
  if (open_.empty()) return open_next(work);
  Block& block = open_.back();
  if (block.bound >= trial()) return close_top();
  if (batches_ == 0) {
    if (!load(block, work) || !evaluate(block, work) || !shrink(block, work)) return close_top();
    if (!survives_enumeration(block, work)) return close_top();
    const double dive_reach = kDiveReach * grid_->units(grid_->typical_regret());
    ascent_.restart(settings_.dives ? std::min(std::max(1.0, dive_reach), gap())
                                    : kBlockReach * gap());
  }
  if (steps_left_ == 0) begin_batch(block, kBlockStepsPerCity);
  if (!climb(block, steps_left_, work)) return close_top();
  if (steps_left_ > 0) return;
  if (batches_ == 1 && !block.cuts.empty()) renew_cuts(block, work);
  if (!shrink(block, work) || !survives_enumeration(block, work)) return close_top();
  const double letters_left = static_cast<double>(block.alphabet.letters()) / letters_before_;
  if (std::min(gap() / gap_before_, letters_left) > kGoodShrinkage) branch(work);
}

void BlockSearch::begin_batch(const Block& block, double steps_per_city) {
  ++batches_;
  steps_left_ = std::max(10, static_cast<int>(steps_per_city * graph_->cities));
  value_before_ = value_;
  gap_before_ = gap();
  letters_before_ = static_cast<double>(block.alphabet.letters());
}

Cost BlockSearch::bound() const {
  Cost bound = closed_bound();
  for (const Lead& lead : queued_) bound = std::min(bound, lead.first);
  for (const Block& block : open_) bound = std::min(bound, block.bound);
  return bound;
}

// At least 1, in grid units. The incumbent may have improved since the last evaluation.
double BlockSearch::gap() const {
  return static_cast<double>(std::max<Value>(0, relaxation_.tariff().allowance(trial()) - value_) +
                             1);
}

bool BlockSearch::load(Block& block, Work& work) {
  if (!block.alphabet.tidy(work)) {
    block.bound = std::max(block.bound, trial());
    return false;
  }
  relaxation_.load(block, trial(), work);
  return true;
}

bool BlockSearch::evaluate(Block& block, Work& work) {
  const Work before = work;
  value_ = relaxation_.evaluate(block.prices, work);
  evaluation_work_ = work - before;
  return take_bound(block);
}

bool BlockSearch::climb(Block& block, int& steps, Work& work) {
  value_ = ascent_.climb(block, trial(), steps, work);
  return take_bound(block);
}

bool BlockSearch::take_bound(Block& block) const {
  block.bound = std::max(block.bound, std::min(trial(), relaxation_.tariff().least_cost(value_)));
  return block.bound < trial();
}

bool BlockSearch::shrink(Block& block, Work& work) {
  drop_dear_letters(*graph_, relaxation_, trial(), block.alphabet, work);
  drop_letters_past_limits(*graph_, trial(), block.alphabet, work);
  return load(block, work) && evaluate(block, work);
}

Work BlockSearch::enumeration_budget() const {
  return std::min(kLargestEnumeration,
                  kEnumerationPerLetter * graph_->layers * graph_->sheet_size());
}

bool BlockSearch::survives_enumeration(const Block& block, Work& work) {
  const auto letters = static_cast<double>(block.alphabet.letters());
  const Work budget = enumeration_budget();
  const bool promising = settings_.shortcuts && letters <= letters_to_enumerate_ &&
                         is_worth_guiding(*graph_, block.alphabet, budget);
  if (!promising && enumeration_boost_ == 1) return true;
  const bool settled = enumerate(*graph_, *grid_, relaxation_, block.alphabet, trial(), *incumbent_,
                                 enumeration_boost_ * budget, work);
  // Up a little and down a lot, so that about one try in fifteen fails.
  const double learnt =
      settled ? 1.025 * letters_to_enumerate_ : 0.7 * std::min(letters_to_enumerate_, letters);
  letters_to_enumerate_ = std::clamp(learnt, 2.0 * graph_->cities, 1e9);
  return !settled;
}

void BlockSearch::renew_cuts(Block& block, Work& work) {
  ascent_.drop_slack_cuts(block);
  add_cuts(*graph_, ascent_.usage(), block, work);
}

// Says "yes" to several likely legs at once. Returns false if the walks take no leg that is open.
bool BlockSearch::plunge(Work& work) {
  for (int legs = 0; legs <= graph_->cities / kCitiesPerForcedLeg; ++legs) {
    work += graph_->sheet_size();
    const auto question = likeliest_leg(*graph_, ascent_.usage(), open_.back().alphabet);
    if (!question) return legs > 0;
    std::vector<Block> blocks = split(*graph_, open_.back(), *question);
    close_top();
    std::ranges::move(blocks, std::back_inserter(open_));
    if (!open_.back().alphabet.tidy(work)) {
      close_top();
      break;
    }
  }
  return true;
}

void BlockSearch::branch(Work& work) {
  if (settings_.dives && plunge(work)) return;
  const Block& block = open_.back();
  // The more there is below a block, the more it pays to choose well.
  const double excess = static_cast<double>(block.alphabet.letters()) / letters_to_enumerate_;
  const Work affordable = kMostWorkOnQuestions / (3 * evaluation_work_ * kStepsToTryAnAnswer);
  const int wanted = std::min(static_cast<int>(3 * std::log2(excess)), kMostQuestionsTried);
  const int most = static_cast<int>(std::max<Work>(1, std::min<Work>(wanted, affordable)));
  const std::vector<Question> questions =
      open_questions(*graph_, ascent_.usage(), block.alphabet, most);
  work += 20 * Work{graph_->cities} * graph_->layers;
  if (questions.empty()) {
    // Only enumeration can settle this block. If that would stall the run, its bound stands.
    enumeration_boost_ *= 2;
    if (enumeration_boost_ * enumeration_budget() <= kMostForcedEnumeration) return;
    unsettled_bound_ = std::min(unsettled_bound_, block.bound);
    return close_top();
  }
  std::vector<Block> blocks = questions.size() == 1 ? split(*graph_, block, questions.front())
                                                    : best_split(questions, work);
  close_top();
  std::ranges::move(blocks, std::back_inserter(open_));
}

// Tries each question with a few steps on its answers, and keeps the one that leaves least to do.
std::vector<Block> BlockSearch::best_split(const std::vector<Question>& questions, Work& work) {
  const double whole_gap = gap();
  std::vector<Block> best;
  double least_left = std::numeric_limits<double>::infinity();
  for (const Question& question : questions) {
    std::vector<Block> kept;
    double left = 0;
    for (Block& answer : split(*graph_, open_.back(), question)) {
      if (left >= least_left) break;
      ascent_.restart(kBlockReach * whole_gap);
      int steps = kStepsToTryAnAnswer;
      if (!load(answer, work) || !climb(answer, steps, work)) continue;
      left += std::pow(gap() / whole_gap, 6);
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
  forget_top();
}

void BlockSearch::forget_top() {
  batches_ = steps_left_ = 0;
  enumeration_boost_ = 1;
}

}  // namespace lexitour::exact
