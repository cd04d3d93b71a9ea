#include "bounds/assignment_search/assignment_proof.hpp"

#include <algorithm>

namespace lexitour::bounds {
namespace {

constexpr std::size_t kMostCellsInLevels = 1 << 23;

}  // namespace

// It closes a node whose assignment is a plan, so no resource may refuse that plan.
bool AssignmentProof::suits(const Instance& instance) {
  return instance.tables == 1 && instance.facilities() == 0 && !instance.longest() &&
         !instance.rules.resources.in_use() && !instance.symmetric;
}

AssignmentProof::AssignmentProof(const Instance& instance, const AssignmentBound& assignment,
                                 Incumbent& incumbent, Cost known_bound)
    : instance_(&instance),
      assignment_(&assignment),
      incumbent_(&incumbent),
      violations_(instance, incremental_),
      schedule_(static_cast<double>(assignment.typical_reduced_cost())),
      levels_(1),
      bound_(std::max(assignment.bound(), known_bound)) {}

void AssignmentProof::step(Cost upper_bound) {
  if (depth_ == 0) return start_round(upper_bound);
  cutoff_ = std::min(cutoff_, upper_bound);
  next_node();
  if (depth_ == 0) bound_ = cutoff_;
}

void AssignmentProof::start_round(Cost upper_bound) {
  cutoff_ = schedule_.next(bound_, upper_bound, work_);
  gave_up_ = !incremental_.load(*instance_, *assignment_, cutoff_ - assignment_->bound(),
                                levels_[0].matching, work_);
  if (!gave_up_) open(levels_[depth_++]);
}

void AssignmentProof::next_node() {
  if (depth_ == levels_.size()) {
    gave_up_ = depth_ * instance_->most_legs() > kMostCellsInLevels;
    levels_.emplace_back();
  }
  auto& [matching, rows, next] = levels_[depth_ - 1];
  if (next > 0) {
    incremental_.set_dropped(matching, rows[next - 1], false);
    incremental_.set_fixed(matching, rows[next - 1], true);
  }
  const Cost limit = cutoff_ - matching.value;
  if (next == rows.size() || limit <= 0) {
    for (const int row : rows) incremental_.set_fixed(matching, row, false);
    --depth_;
    return;
  }
  const int row = rows[next++];
  incremental_.set_dropped(matching, row, true);
  if (incremental_.find_augmenting_path(matching, row, limit, work_) == limit) return;
  Level& deeper = levels_[depth_++];
  deeper.matching = matching;
  incremental_.augment(deeper.matching);
  open(deeper);
}

void AssignmentProof::open(Level& level) {
  level.next = 0;
  work_ += 150 + 15 * std::ssize(level.matching.arc_of);
  if (const auto plan = violations_.examine(level.matching, level.rows)) incumbent_->offer(*plan);
}

}  // namespace lexitour::bounds
