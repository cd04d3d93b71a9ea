#include "exact/assignment_proof.hpp"

#include <algorithm>

namespace lexitour::exact {
namespace {

constexpr std::size_t kMostCellsInLevels = 1 << 23;

}  // namespace

bool AssignmentProof::suits(const Instance& instance) {
  return instance.tables == 1 && instance.facilities() == 0 && !instance.longest() &&
         !instance.rules.has_limits() && !instance.symmetric;
}

AssignmentProof::AssignmentProof(const Instance& instance, const AssignmentBound& assignment,
                                 Incumbent& incumbent, Cost known_bound)
    : instance_(&instance),
      assignment_(&assignment),
      incumbent_(&incumbent),
      flaws_(instance, rematcher_),
      ramp_(static_cast<double>(assignment.typical_regret())),
      levels_(1),
      bound_(std::max(assignment.bound(), known_bound)) {}

void AssignmentProof::step(Cost highest) {
  if (depth_ == 0) return start_round(highest);
  trial_ = std::min(trial_, highest);
  next_block();
  if (depth_ == 0) bound_ = trial_;
}

void AssignmentProof::start_round(Cost highest) {
  trial_ = ramp_.next(bound_, highest, work_);
  gave_up_ = !rematcher_.load(*instance_, *assignment_, trial_ - assignment_->bound(),
                              levels_[0].matching, work_);
  if (!gave_up_) open(levels_[depth_++]);
}

void AssignmentProof::next_block() {
  if (depth_ == levels_.size()) {
    gave_up_ = depth_ * instance_->most_legs() > kMostCellsInLevels;
    levels_.emplace_back();
  }
  auto& [matching, rows, next] = levels_[depth_ - 1];
  if (next > 0) {
    rematcher_.set_dropped(matching, rows[next - 1], false);
    rematcher_.set_fixed(matching, rows[next - 1], true);
  }
  const Cost limit = trial_ - matching.value;
  if (next == rows.size() || limit <= 0) {
    for (const int row : rows) rematcher_.set_fixed(matching, row, false);
    --depth_;
    return;
  }
  const int row = rows[next++];
  rematcher_.set_dropped(matching, row, true);
  if (rematcher_.detour(matching, row, limit, work_) == limit) return;
  Level& deeper = levels_[depth_++];
  deeper.matching = matching;
  rematcher_.take_detour(deeper.matching);
  open(deeper);
}

void AssignmentProof::open(Level& level) {
  level.next = 0;
  work_ += 150 + 15 * std::ssize(level.matching.arc_of);
  if (const auto plan = flaws_.examine(level.matching, level.rows)) incumbent_->offer(*plan);
}

}  // namespace lexitour::exact
