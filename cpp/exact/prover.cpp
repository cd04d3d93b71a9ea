#include "exact/prover.hpp"

#include <algorithm>

namespace lexitour::exact {
namespace {

// The proof with the higher bound gets this many times the work of the other.
constexpr Work kLead = 8;

// About what the layered proof needs for its first bounds.
Work head_start(const std::optional<Graph>& graph) {
  return graph ? Work{200} * graph->layers * graph->sheet_size() : 0;
}

}  // namespace

Prover::Prover(const Instance& instance, Incumbent& incumbent, Settings settings)
    : instance_(&instance),
      incumbent_(&incumbent),
      settings_(settings),
      ceiling_(instance.ceiling()),
      assignment_(instance),
      graph_(Graph::within_reach(instance)),
      assigns_(settings.shortcuts && AssignmentProof::suits(instance)),
      credit_(head_start(graph_)),
      bound_(assignment_.bound()) {}

void Prover::advance_assignment(Work budget) {
  granted_ += budget;
  while (work_ < granted_ && !settled() && !assignment_.complete()) {
    bound_ = assignment_.step(work_) ? assignment_.bound() : ceiling_;
  }
}

void Prover::advance(Work budget) {
  advance_assignment(budget);
  while (work_ < granted_ && !settled() && !exhausted()) take_turn();
}

void Prover::take_turn() {
  if (assigns_ && (credit_ >= 0 || !graph_)) {
    if (!assignment_proof_) assignment_proof_.emplace(*instance_, assignment_, *incumbent_);
    AssignmentProof& proof = *assignment_proof_;
    const bool behind = proof.bound() < bound_;
    credit_ -= step(proof) * (behind ? kLead : 1);
    assigns_ = !proof.gave_up();
  } else if (graph_) {
    if (!layered_proof_) layered_proof_.emplace(*graph_, assignment_, *incumbent_, settings_);
    const bool behind = layered_proof_->bound() < bound_;
    credit_ += step(*layered_proof_) * (behind ? kLead : 1);
  }
}

// Returns the work that it took.
template <class Proof>
Work Prover::step(Proof& proof) {
  const Work before = proof.work();
  proof.step(highest());
  bound_ = std::max(bound_, proof.bound());
  const Work work = proof.work() - before + 20;
  work_ += work;
  return work;
}

}  // namespace lexitour::exact
