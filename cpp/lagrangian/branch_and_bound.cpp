#include "lagrangian/branch_and_bound.hpp"

#include <algorithm>
#include <cassert>
#include <cmath>
#include <iterator>
#include <limits>

#include "lagrangian/arc_fixing.hpp"
#include "lagrangian/cuts.hpp"
#include "lagrangian/enumeration.hpp"
#include "lagrangian/join_selection.hpp"
#include "lagrangian/route_join.hpp"

namespace lexitour::lagrangian {
namespace {

// These parameters were tuned together on random problems of all kinds. They affect only speed.
constexpr double kRootStepSize = 0.55;  // a fraction of the typical reduced cost
constexpr double kNodeStepSize = 0.14;  // a fraction of the gap
constexpr double kRootStepsPerCity = 1;
constexpr double kNodeStepsPerCity = 1.4;
constexpr double kIdleGainTimesCities = 1.2;  // a fraction of the root's gain so far
constexpr int kBatchesBetweenCutSearches = 7;
// A node gets another batch if the last one cut its gap or its arcs to this fraction.
constexpr double kGoodShrinkage = 0.6;

constexpr Work kEnumerationPerArc = 100;
constexpr Work kLargestEnumeration = 20'000'000;
constexpr Work kMostForcedEnumeration = 200'000'000;

constexpr Work kLargestJoin = 40'000'000;
constexpr int kCitiesPerBatchBeforeJoin = 10;
constexpr double kFirstJoinGap = 7;  // a multiple of the typical reduced cost

constexpr int kMostStrongCandidates = 16;
constexpr Work kMostStrongBranchingWork = 40'000'000;
constexpr int kStrongBranchingSteps = 13;

// In a dive the gap is too wide to be a guide to the step size.
constexpr double kDiveStepSize = 0.2;  // a fraction of the typical reduced cost
constexpr int kCitiesPerForcedLeg = 20;

// By what factor the gap of a join may grow, so that the next takes a few times its work. The work
// rises ever more steeply with the gap.
double gap_growth(Work join_work) {
  return 1 + 3.5 / std::log(2 + static_cast<double>(join_work) / 10'000);
}

}  // namespace

BranchAndBound::BranchAndBound(const Graph& graph, ScaledCosts& scaled_costs, Incumbent& incumbent,
                               Settings settings)
    : graph_(&graph),
      scaled_costs_(&scaled_costs),
      incumbent_(&incumbent),
      settings_(settings),
      relaxation_(graph, scaled_costs, settings.kernel),
      volume_(graph, relaxation_, incumbent),
      joins_(settings.shortcuts && favours_route_join(graph, scaled_costs)),
      joins_at_root_(joins_ && !settings.dives) {}

bool BranchAndBound::refine_root(Node& root, Work& work) {
  if (root_join_is_due()) {
    join_at_root(root, work);
  } else {
    const Work before = work;
    ascended_ = ascend_root(root, work);
    ascent_work_ += work - before;
  }
  return root.bound >= cutoff() || (ascended_ && !joins_at_root_);
}

// Better multipliers make the join cheaper, so the two take turns until the ascent is over.
bool BranchAndBound::root_join_is_due() const {
  if (!joins_at_root_ || ascended_) return joins_at_root_;
  // With costs by leg, the assignment's duals are a poor start.
  const int least_batches = graph_->cities / kCitiesPerBatchBeforeJoin + (graph_->by_leg ? 1 : 0);
  return steps_left_ == 0 && batches_ >= std::max(1, least_batches) && join_work_ < ascent_work_;
}

// One round of the join on the whole root, with a cutoff a little above the bound. It needs no
// reduced-cost fixing, and so is far quicker than a round of the search while the lists are short.
void BranchAndBound::join_at_root(Node& root, Work& work) {
  const double gap =
      std::max(gap_growth(join_work_) * static_cast<double>(relaxation_.gap_to(root.bound)),
               kFirstJoinGap * scaled_costs_->units(scaled_costs_->typical_reduced_cost()));
  // Beyond this, the capped legs would seem to fit.
  if (8 * gap > static_cast<double>(scaled_costs_->largest_leg())) {
    joins_at_root_ = false;
    return;
  }
  const Cost wanted = relaxation_.lagrangian_costs().least_cost(value_ + std::llround(gap));
  const Cost round_cutoff = std::min(cutoff(), std::max(root.bound + 1, wanted));
  const Work before = work;
  const bool settled = join_routes(*graph_, relaxation_, root.active_arcs, round_cutoff,
                                   *incumbent_, kLargestJoin, work);
  join_work_ = work - before;
  if (settled) root.bound = std::min(round_cutoff, cutoff());
  joins_at_root_ = settled && 2 * join_work_ < kLargestJoin;
}

bool BranchAndBound::ascend_root(Node& root, Work& work) {
  const double reduced_cost =
      std::max(1.0, scaled_costs_->units(scaled_costs_->typical_reduced_cost()));
  if (batches_ == 0) {
    if (!load(root, work) || !evaluate(root, work)) return true;
    first_value_ = value_;
    volume_.restart(kRootStepSize * reduced_cost);
  }
  if (steps_left_ == 0) begin_batch(root, kRootStepsPerCity);
  if (!ascend(root, steps_left_, work)) return true;
  if (steps_left_ > 0) return false;
  if (relaxation_.nears_scale_limits()) {
    coarsen(*scaled_costs_, root);
    batches_ = idle_batches_ = 0;
    return false;
  }
  const double gain_so_far = std::max(reduced_cost, static_cast<double>(value_ - first_value_));
  const bool idle = static_cast<double>(value_ - value_before_) * graph_->cities <
                    kIdleGainTimesCities * gain_so_far;
  idle_batches_ = idle ? idle_batches_ + 1 : 0;
  if (idle_batches_ == 2) return true;
  if (!idle && root.cuts.empty() && batches_ % kBatchesBetweenCutSearches != 0) return false;
  renew_cuts(root, work);
  return !load(root, work) || (joins_at_root_ && !evaluate(root, work));
}

void BranchAndBound::hold(const Node& root, std::vector<OpenNode> open_nodes, Cost cutoff) {
  if (cutoff > cutoff_) stack_.clear();
  bool keeps_top = false;
  for (auto node = stack_.begin(); node != stack_.end();) {
    const auto open_node = std::ranges::find(open_nodes, node->branching_path, &OpenNode::second);
    keeps_top = open_node != open_nodes.end();
    if (keeps_top) open_nodes.erase(open_node);
    node = keeps_top ? std::next(node) : stack_.erase(node);
  }
  if (!keeps_top) forget_top();
  root_ = &root;
  queued_ = std::move(open_nodes);
  cutoff_ = cutoff;
  unsettled_bound_ = kUnbounded;
}

std::vector<OpenNode> BranchAndBound::open_nodes() const {
  std::vector<OpenNode> open_nodes = queued_;
  for (const Node& node : stack_) open_nodes.emplace_back(node.bound, node.branching_path);
  return open_nodes;
}

// Rebuilds the next queued node by replaying its branching path from the root. Its arcs and
// multipliers may differ from those that it had on another worker, but it has the same plans.
void BranchAndBound::open_next(Work& work) {
  const auto [bound, branching_path] = std::move(queued_.back());
  queued_.pop_back();
  Node node = *root_;
  node.bound = std::max(node.bound, bound);
  for (const Decision& decision : branching_path) {
    if (node.bound >= cutoff() || !node.active_arcs.propagate(work)) return;
    node = child_for(*graph_, node, decision);
  }
  stack_.push_back(std::move(node));
}

void BranchAndBound::step(Work& work) {
  if (stack_.empty()) return open_next(work);
  Node& node = stack_.back();
  if (node.bound >= cutoff()) return close_top();
  if (batches_ == 0) {
    if (!load(node, work) || !evaluate(node, work) || !fix_arcs(node, work)) return close_top();
    if (!survives_enumeration(node, work)) return close_top();
    const double dive_step_size =
        kDiveStepSize * scaled_costs_->units(scaled_costs_->typical_reduced_cost());
    volume_.restart(settings_.dives ? std::min(std::max(1.0, dive_step_size), gap())
                                    : kNodeStepSize * gap());
  }
  if (steps_left_ == 0) begin_batch(node, kNodeStepsPerCity);
  if (!ascend(node, steps_left_, work)) return close_top();
  if (steps_left_ > 0) return;
  if (batches_ == 1 && !node.cuts.empty()) renew_cuts(node, work);
  if (!fix_arcs(node, work) || !survives_enumeration(node, work)) return close_top();
  const double arcs_left = static_cast<double>(node.active_arcs.arcs()) / arcs_before_;
  if (std::min(gap() / gap_before_, arcs_left) > kGoodShrinkage) branch(work);
}

void BranchAndBound::begin_batch(const Node& node, double steps_per_city) {
  ++batches_;
  steps_left_ = std::max(10, static_cast<int>(steps_per_city * graph_->cities));
  value_before_ = value_;
  gap_before_ = gap();
  arcs_before_ = static_cast<double>(node.active_arcs.arcs());
}

Cost BranchAndBound::bound() const {
  Cost bound = closed_bound();
  for (const OpenNode& open_node : queued_) bound = std::min(bound, open_node.first);
  for (const Node& node : stack_) bound = std::min(bound, node.bound);
  return bound;
}

// The gap between the node's Lagrangian value and the cutoff, in scaled units. It is at least 1,
// even if the incumbent has improved since the last evaluation.
double BranchAndBound::gap() const {
  return static_cast<double>(
      std::max<Value>(0, relaxation_.lagrangian_costs().value_limit(cutoff()) - value_) + 1);
}

bool BranchAndBound::load(Node& node, Work& work) {
  if (!node.active_arcs.propagate(work)) {
    node.bound = std::max(node.bound, cutoff());
    return false;
  }
  relaxation_.load(node, cutoff(), work);
  return true;
}

bool BranchAndBound::evaluate(Node& node, Work& work) {
  const Work before = work;
  value_ = relaxation_.evaluate(node.multipliers, work);
  evaluation_work_ = work - before;
  return take_bound(node);
}

bool BranchAndBound::ascend(Node& node, int& steps, Work& work) {
  value_ = volume_.ascend(node, cutoff(), steps, work);
  return take_bound(node);
}

bool BranchAndBound::take_bound(Node& node) const {
  node.bound =
      std::max(node.bound, std::min(cutoff(), relaxation_.lagrangian_costs().least_cost(value_)));
  return node.bound < cutoff();
}

bool BranchAndBound::fix_arcs(Node& node, Work& work) {
  fix_by_reduced_cost(*graph_, relaxation_, cutoff(), node.active_arcs, work);
  fix_by_route_limits(*graph_, cutoff(), node.active_arcs, work);
  return load(node, work) && evaluate(node, work);
}

Work BranchAndBound::enumeration_budget() const {
  if (joins_) return kLargestJoin;
  return std::min(kLargestEnumeration, kEnumerationPerArc * graph_->layers * graph_->matrix_size());
}

bool BranchAndBound::survives_enumeration(const Node& node, Work& work) {
  const auto arcs = static_cast<double>(node.active_arcs.arcs());
  const Work budget = enumeration_budget();
  const bool promising = settings_.shortcuts && arcs <= arcs_to_enumerate_ &&
                         is_worth_enumerating(*graph_, node.active_arcs, budget);
  if (!promising && enumeration_boost_ == 1) return true;
  const bool settled =
      joins_ && enumeration_boost_ == 1
          ? join_routes(*graph_, relaxation_, node.active_arcs, cutoff(), *incumbent_, budget, work)
          : enumerate(*graph_, *scaled_costs_, relaxation_, node.active_arcs, cutoff(), *incumbent_,
                      enumeration_boost_ * budget, work);
  // The threshold rises a little on success and falls a lot on failure, so that about one attempt
  // in fifteen fails.
  const double learnt =
      settled ? 1.025 * arcs_to_enumerate_ : 0.7 * std::min(arcs_to_enumerate_, arcs);
  arcs_to_enumerate_ = std::clamp(learnt, 2.0 * graph_->cities, 1e9);
  return !settled;
}

void BranchAndBound::renew_cuts(Node& node, Work& work) {
  volume_.drop_slack_cuts(node);
  separate_cuts(*graph_, volume_.primal(), node, work);
  assert(keeps_cuts(*graph_, *incumbent_, node));
}

// Forces several of the most used legs at once, and leaves the other children open. Returns false
// if the primal estimate uses no leg that is not forced already.
bool BranchAndBound::plunge(Work& work) {
  for (int legs = 0; legs <= graph_->cities / kCitiesPerForcedLeg; ++legs) {
    work += graph_->matrix_size();
    const auto candidate = likeliest_leg(*graph_, volume_.primal(), stack_.back().active_arcs);
    if (!candidate) return legs > 0;
    std::vector<Node> nodes = split(*graph_, stack_.back(), *candidate);
    close_top();
    std::ranges::move(nodes, std::back_inserter(stack_));
    if (!stack_.back().active_arcs.propagate(work)) {
      close_top();
      break;
    }
  }
  return true;
}

void BranchAndBound::branch(Work& work) {
  if (settings_.dives && plunge(work)) return;
  const Node& node = stack_.back();
  // The larger the subtree is likely to be, the more candidates are worth strong branching.
  const double excess = static_cast<double>(node.active_arcs.arcs()) / arcs_to_enumerate_;
  const Work affordable = kMostStrongBranchingWork / (3 * evaluation_work_ * kStrongBranchingSteps);
  const int wanted = std::min(static_cast<int>(3 * std::log2(excess)), kMostStrongCandidates);
  const int most = static_cast<int>(std::max<Work>(1, std::min<Work>(wanted, affordable)));
  const std::vector<BranchingCandidate> candidates =
      branching_candidates(*graph_, volume_.primal(), node.active_arcs, most);
  work += 20 * Work{graph_->cities} * graph_->layers;
  if (candidates.empty()) {
    // There is nothing to branch on, so enumeration is retried with twice the budget. If that would
    // stall the run, the node is given up, and its bound limits the bound of the whole search.
    enumeration_boost_ *= 2;
    if (enumeration_boost_ * enumeration_budget() <= kMostForcedEnumeration) return;
    unsettled_bound_ = std::min(unsettled_bound_, node.bound);
    return close_top();
  }
  std::vector<Node> nodes = candidates.size() == 1 ? split(*graph_, node, candidates.front())
                                                   : strong_branch(candidates, work);
  close_top();
  std::ranges::move(nodes, std::back_inserter(stack_));
}

// Strong branching: takes a few steps of the volume algorithm on the children of each candidate,
// and returns the children whose remaining gaps promise the least work.
std::vector<Node> BranchAndBound::strong_branch(const std::vector<BranchingCandidate>& candidates,
                                                Work& work) {
  const double whole_gap = gap();
  std::vector<Node> best;
  double least_left = std::numeric_limits<double>::infinity();
  for (const BranchingCandidate& candidate : candidates) {
    std::vector<Node> kept;
    double left = 0;
    for (Node& child : split(*graph_, stack_.back(), candidate)) {
      if (left >= least_left) break;
      volume_.restart(kNodeStepSize * whole_gap);
      int steps = kStrongBranchingSteps;
      if (!load(child, work) || !ascend(child, steps, work)) continue;
      left += std::pow(gap() / whole_gap, 6);
      kept.push_back(std::move(child));
    }
    if (left >= least_left) continue;
    least_left = left;
    best = std::move(kept);
    if (best.size() < 2) break;
  }
  return best;
}

void BranchAndBound::close_top() {
  stack_.pop_back();
  forget_top();
}

void BranchAndBound::forget_top() {
  batches_ = steps_left_ = 0;
  enumeration_boost_ = 1;
}

}  // namespace lexitour::lagrangian
