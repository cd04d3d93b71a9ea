#include "exact/ascent.hpp"

#include <algorithm>
#include <cmath>

namespace lexitour::exact {
namespace {

constexpr double kLongestReach = 0x1p26;
constexpr Work kLongestClimb = 20'000'000;
constexpr double kGrowth = 1.18;

// With more prices to balance, steps shrink more slowly and the mean looks further back.
constexpr double kShrinkageTimesCities = 2.25;
constexpr double kLeastShareTimesCities = 0.8;

}  // namespace

Ascent::Ascent(const Graph& graph, Relaxation& relaxation, Incumbent& incumbent)
    : relaxation_(&relaxation),
      incumbent_(&incumbent),
      cities_(std::max(graph.cities, 12)),
      usage_(graph),
      proposal_(graph),
      slopes_(graph),
      direction_(graph) {}

void Ascent::restart(double reach) {
  reach_ = std::min(reach, kLongestReach);
  steps_ = 0;
  usage_.clear();
  std::ranges::fill(direction_.all(), 0);
}

Value Ascent::climb(Block& block, Cost trial, int& steps, Work& work) {
  const Tariff& tariff = relaxation_->tariff();
  const Work pause = work + kLongestClimb;
  for (Prices* figures : {&proposal_, &slopes_, &direction_}) {
    figures->resize_cuts(block.cuts.size());
  }
  Value best = evaluate(block.prices, work);
  if (!is_finite(best)) return best;
  learn(false);
  bool at_best = true;
  for (bool first = true; steps > 0 && (first || work < pause); first = false) {
    const bool reached = at_best && best > tariff.allowance(std::min(trial, incumbent_->cost()));
    if (reached || !propose(block.prices)) {
      steps = 0;
      break;
    }
    --steps;
    const Value value = evaluate(proposal_, work);
    at_best = value > best;
    if (at_best) {
      best = value;
      std::swap(block.prices, proposal_);
    }
    learn(at_best);
  }
  return at_best ? best : relaxation_->evaluate(block.prices, work);
}

Value Ascent::evaluate(const Prices& prices, Work& work) {
  const Value value = relaxation_->evaluate(prices, work);
  if (!is_finite(value)) return value;
  if (relaxation_->visits_each_city_once()) incumbent_->offer(relaxation_->plan());
  relaxation_->find_slopes(prices, slopes_, work);
  work += 8 * std::ssize(prices.all());
  return value;
}

// Returns false if there is no direction to go in.
bool Ascent::propose(const Prices& best) {
  const auto from = best.all();
  const auto direction = direction_.all();
  const auto to = proposal_.all();
  const std::size_t one_sided = best.first_one_sided();
  double squares = 0;
  for (std::size_t at = 0; at < from.size(); ++at) {
    const bool blocked = at >= one_sided && from[at] <= 0 && direction[at] < 0;
    squares += blocked ? 0 : direction[at] * direction[at];
  }
  if (squares < 1e-12) return false;
  const double length = reach_ / std::sqrt(squares);
  for (std::size_t at = 0; at < from.size(); ++at) to[at] = from[at] + length * direction[at];
  for (double& price : to.subspan(one_sided)) price = std::max(0.0, price);
  return true;
}

void Ascent::learn(bool improved) {
  const auto direction = direction_.all();
  const auto slopes = slopes_.all();
  ++steps_;
  const double share = std::max(kLeastShareTimesCities / cities_, 1.0 / steps_);
  for (std::size_t at = 0; at < slopes.size(); ++at) {
    direction[at] += share * (slopes[at] - direction[at]);
  }
  usage_.blend(relaxation_->letters(), std::min(share, 0.9));
  reach_ *= improved ? kGrowth : 1 - kShrinkageTimesCities / cities_;
  reach_ = std::clamp(reach_, 1.0, kLongestReach);
}

void Ascent::drop_slack_cuts(Block& block) {
  int kept = 0;
  for (int cut = 0; cut < std::ssize(block.cuts); ++cut) {
    if (block.prices.cut(cut) <= 0 && direction_.cut(cut) < 0) continue;
    block.cuts[kept] = block.cuts[cut];
    block.prices.cut(kept) = block.prices.cut(cut);
    direction_.cut(kept++) = direction_.cut(cut);
  }
  block.cuts.erase(block.cuts.begin() + kept, block.cuts.end());
  block.prices.resize_cuts(kept);
  direction_.resize_cuts(kept);
}

}  // namespace lexitour::exact
