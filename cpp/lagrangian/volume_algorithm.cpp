#include "lagrangian/volume_algorithm.hpp"

#include <algorithm>
#include <cmath>

namespace lexitour::lagrangian {
namespace {

constexpr double kLargestStepSize = 0x1p26;
constexpr Work kMostWorkAtOnce = 20'000'000;
constexpr double kGrowth = 1.18;

// With more cities there are more multipliers, so the step size shrinks more slowly and the running
// average has a longer memory.
constexpr double kShrinkageTimesCities = 2.25;
constexpr double kLeastShareTimesCities = 0.8;

}  // namespace

VolumeAlgorithm::VolumeAlgorithm(const Graph& graph, Relaxation& relaxation, Incumbent& incumbent)
    : relaxation_(&relaxation),
      incumbent_(&incumbent),
      cities_(std::max(graph.cities, 12)),
      primal_(graph),
      proposal_(graph),
      subgradient_(graph),
      direction_(graph) {}

void VolumeAlgorithm::restart(double step_size) {
  step_size_ = std::min(step_size, kLargestStepSize);
  steps_ = 0;
  primal_.clear();
  std::ranges::fill(direction_.all(), 0);
}

Value VolumeAlgorithm::ascend(Node& node, Cost cutoff, int& steps, Work& work) {
  const LagrangianCosts& lagrangian_costs = relaxation_->lagrangian_costs();
  const Work pause = work + kMostWorkAtOnce;
  for (Multipliers* values : {&proposal_, &subgradient_, &direction_}) {
    values->resize_cuts(node.cuts.size());
  }
  Value best = evaluate(node.multipliers, work);
  if (!is_finite(best)) return best;
  update_direction(false);
  bool at_best = true;
  for (bool first = true; steps > 0 && (first || work < pause); first = false) {
    const bool reached =
        at_best && best > lagrangian_costs.value_limit(std::min(cutoff, incumbent_->cost()));
    if (reached || !propose(node.multipliers)) {
      steps = 0;
      break;
    }
    --steps;
    const Value value = evaluate(proposal_, work);
    at_best = value > best;
    if (at_best) {
      best = value;
      std::swap(node.multipliers, proposal_);
    }
    update_direction(at_best);
  }
  return at_best ? best : relaxation_->evaluate(node.multipliers, work);
}

Value VolumeAlgorithm::evaluate(const Multipliers& multipliers, Work& work) {
  const Value value = relaxation_->evaluate(multipliers, work);
  if (!is_finite(value)) return value;
  if (relaxation_->visits_each_city_once()) incumbent_->offer(relaxation_->plan());
  relaxation_->find_subgradient(multipliers, subgradient_, work);
  work += 8 * std::ssize(multipliers.all());
  return value;
}

// Takes one step from `best`, projected so that no multiplier of an inequality is negative. Returns
// false if the projected direction is zero.
bool VolumeAlgorithm::propose(const Multipliers& best) {
  const auto from = best.all();
  const auto direction = direction_.all();
  const auto to = proposal_.all();
  const std::size_t nonnegative = best.first_nonnegative();
  double squares = 0;
  for (std::size_t at = 0; at < from.size(); ++at) {
    const bool blocked = at >= nonnegative && from[at] <= 0 && direction[at] < 0;
    squares += blocked ? 0 : direction[at] * direction[at];
  }
  if (squares < 1e-12) return false;
  const double length = step_size_ / std::sqrt(squares);
  for (std::size_t at = 0; at < from.size(); ++at) to[at] = from[at] + length * direction[at];
  for (double& multiplier : to.subspan(nonnegative)) multiplier = std::max(0.0, multiplier);
  return true;
}

void VolumeAlgorithm::update_direction(bool improved) {
  const auto direction = direction_.all();
  const auto subgradient = subgradient_.all();
  ++steps_;
  const double share = std::max(kLeastShareTimesCities / cities_, 1.0 / steps_);
  for (std::size_t at = 0; at < subgradient.size(); ++at) {
    direction[at] += share * (subgradient[at] - direction[at]);
  }
  primal_.blend(relaxation_->arcs(), std::min(share, 0.9));
  step_size_ *= improved ? kGrowth : 1 - kShrinkageTimesCities / cities_;
  step_size_ = std::clamp(step_size_, 1.0, kLargestStepSize);
}

void VolumeAlgorithm::drop_slack_cuts(Node& node) {
  int kept = 0;
  for (int cut = 0; cut < std::ssize(node.cuts); ++cut) {
    if (node.multipliers.cut(cut) <= 0 && direction_.cut(cut) < 0) continue;
    node.cuts[kept] = node.cuts[cut];
    node.multipliers.cut(kept) = node.multipliers.cut(cut);
    direction_.cut(kept++) = direction_.cut(cut);
  }
  node.cuts.erase(node.cuts.begin() + kept, node.cuts.end());
  node.multipliers.resize_cuts(kept);
  direction_.resize_cuts(kept);
}

}  // namespace lexitour::lagrangian
