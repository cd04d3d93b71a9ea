#include "solver/prover.hpp"

#include <algorithm>

#include "bounds/radial_bound.hpp"
#include "bounds/strong_bound.hpp"

namespace lexitour::solver {
namespace {

// The proof with the higher bound gets this many times the work of the other.
constexpr Work kLeaderShare = 8;

// Where the assignment proof applies, it usually finishes before the tree bound would, so the tree
// bound waits for this much work.
constexpr Work kWorkBeforeTree = 100'000'000;

// Above this size the tree bound is cut short where the flow bound will pass it.
constexpr int kMostCitiesForBothBounds = 512;

// Roughly the work that the Lagrangian proof needs for its first bound. The assignment proof gets
// this much before the Lagrangian proof starts.
Work head_start(const std::optional<lagrangian::Graph>& graph) {
  return graph ? Work{200} * graph->layers * graph->matrix_size() : 0;
}

bool has_plain_tables(const Instance& instance) {
  return instance.space == nullptr && !instance.rules.change_costs();
}

}  // namespace

Prover::Prover(const Instance& instance, Neighbours& neighbours, Incumbent& incumbent,
               lagrangian::Settings settings, bool all_bounds)
    : flattened_(Flattened::of(instance)),
      instance_(flattened_ ? &flattened_->instance() : &instance),
      neighbours_(&neighbours),
      incumbent_(&incumbent),
      settings_(settings),
      ceiling_(instance.ceiling()),
      legs_(instance),
      graph_(has_plain_tables(*instance_) ? lagrangian::Graph::if_small_enough(*instance_)
                                          : std::nullopt),
      assigns_(all_bounds && settings.shortcuts && has_plain_tables(*instance_) &&
               bounds::AssignmentProof::suits(*instance_)),
      tree_due_(all_bounds && bounds::TreeBound::suits(instance, settings.shortcuts)),
      credit_(head_start(graph_)),
      bound_(instance.cheapest * instance.most_legs()) {
  if (instance_->space == nullptr) {
    bound_ =
        assignment_
            .emplace(flattened_ && (graph_ || assigns_) ? flat_legs_.emplace(*instance_) : legs_)
            .bound();
  }
  if (all_bounds && bounds::radial_bound_suits(instance)) {
    radial_ = bounds::raise_radial_bound(&legs_, true, &bound_);
  }
  if (all_bounds) strong_ = bounds::raise_strong_bound(legs_, neighbours, strong_bound_);
}

const Instance* Prover::flat_instance() const {
  return has_plain_tables(*instance_) ? instance_ : nullptr;
}

void Prover::advance(Work budget, bool proving) {
  granted_ += budget;
  while (work_ < granted_ && !settled() && (step_bounds(proving) || (proving && take_turn()))) {
  }
  exhausted_ = work_ < granted_ && !layered_proof_;
  granted_ = std::min(granted_, work_);
}

Work Prover::strengthen(Work budget) {
  for (strong_credit_ += budget; strong_credit_ > 0 && can_strengthen();)
    strong_credit_ -= step_strong();
  const Work unused = std::max(Work{0}, strong_credit_);
  strong_credit_ -= unused;
  return budget - unused;
}

Work Prover::step_strong() {
  const Work work = strong_.step();
  bound_ = std::max(bound_, strong_bound_);
  return work;
}

Work Prover::search_nodes(Work budget) {
  Work work = 0;
  if (!graph_ || !assignment_) return work;
  while (!assignment_->complete()) {
    if (!assignment_->step(work) || work >= budget) return work;
  }
  lagrangian::LayeredProof& proof = begun_layered_proof(*graph_, *assignment_);
  while (work < budget && (!proof.rooted() || proof.has_nodes())) {
    const Work before = proof.work();
    proof.step(upper_bound());
    work += proof.work() - before + 20;
  }
  return work;
}

Work Prover::dive(Work budget) {
  if (!can_dive() || !graph_ || !assignment_ || !assignment_->complete()) return 0;
  lagrangian::Diver& diver =
      diver_ ? *diver_ : diver_.emplace(*graph_, *assignment_, *incumbent_, settings_);
  for (dive_credit_ += budget; dive_credit_ > 0 && !settled();) {
    const Work before = diver.work();
    if (diver.bound() < upper_bound()) diver.step(upper_bound());
    bound_ = std::max(bound_, diver.bound());
    dive_credit_ -= diver.work() - before + 20;
  }
  return budget;
}

lagrangian::LayeredProof* Prover::layered_proof() {
  return layered_proof_ && layered_proof_->rooted() ? &*layered_proof_ : nullptr;
}

lagrangian::LayeredProof& Prover::begun_layered_proof(const lagrangian::Graph& graph,
                                                      const bounds::AssignmentBound& assignment) {
  return layered_proof_ ? *layered_proof_
                        : layered_proof_.emplace(graph, assignment, *incumbent_, settings_);
}

Cost Prover::assignment_proof_bound() const {
  return assignment_proof_ ? assignment_proof_->bound() : resumed_bound_;
}

// Advances one of the bounds that need no search, and returns false if none is due. Once there is a
// tree bound, the assignment bound is useful only as the start of a proof, or to show that there is
// no plan.
bool Prover::step_bounds(bool proving) {
  const bool assigned = !assignment_ || assignment_->complete();
  if (!radial_.done()) {
    work_ += radial_.step();
  } else if (tree_due_ && (instance_->symmetric ||
                           (assigned && !(proving && assigns_ && work_ < kWorkBeforeTree)))) {
    if (!tree_) {
      const Instance& instance = legs_.instance();
      tree_.emplace(
          legs_, *neighbours_,
          instance.cities > kMostCitiesForBothBounds && bounds::outdoes_tree_bound(instance));
    }
    work_ += tree_->step();
    bound_ = std::max(bound_, tree_->bound());
    tree_due_ = !tree_->complete();
  } else if (!assigned && (!tree_ || (proving && graph_) || !incumbent_->plan())) {
    bound_ = assignment_->step(work_) ? std::max(bound_, assignment_->bound()) : ceiling_;
  } else if (!proving && !strong_.done()) {
    work_ += step_strong();
  } else {
    return false;
  }
  return true;
}

// Advances the proof whose turn it is. Returns false if no proof has anything to do.
bool Prover::take_turn() {
  if (!assignment_) return false;
  bounds::AssignmentBound& assignment = *assignment_;
  const bool layers_wait = layered_proof_ && layered_proof_->waits_for_nodes();
  if (assigns_ && (credit_ >= 0 || !graph_ || layers_wait)) {
    if (!assignment_proof_) {
      assignment_proof_.emplace(*instance_, assignment, *incumbent_, resumed_bound_);
    }
    bounds::AssignmentProof& proof = *assignment_proof_;
    credit_ -= step(proof);
    assigns_ = !proof.gave_up();
  } else if (graph_ && !layers_wait) {
    credit_ += step(begun_layered_proof(*graph_, assignment));
  } else {
    return false;
  }
  return true;
}

// Returns the work to charge to the proof, which is a multiple of the real work if it is behind.
template <class Proof>
Work Prover::step(Proof& proof) {
  const bool behind = proof.bound() < leading_bound_;
  const Work before = proof.work();
  if (proof.bound() < upper_bound()) proof.step(upper_bound());
  leading_bound_ = std::max(leading_bound_, proof.bound());
  bound_ = std::max(bound_, leading_bound_);
  const Work work = proof.work() - before + 20;
  work_ += work;
  return behind ? kLeaderShare * work : work;
}

}  // namespace lexitour::solver
