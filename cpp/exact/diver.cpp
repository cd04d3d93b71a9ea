#include "exact/diver.hpp"

#include <algorithm>
#include <array>
#include <cmath>

namespace lexitour::exact {
namespace {

// Of the gap. Each leaves other letters, and so leads to other plans.
constexpr std::array kTrialShares{1.0, 0.5, 0.75};
constexpr Work kPatienceInRoots = 10;

}  // namespace

void Diver::step(Cost highest) {
  if (highest < highest_) give_up_at_ = work() + patience_;
  highest_ = highest;
  if (rooted() && (!search_.has_blocks() || work() > give_up_at_)) return begin_dive(highest);
  search_.step(highest);
  if (dives_ > 0 && !search_.has_blocks()) search_.raise_bound(search_.closed_bound());
}

void Diver::begin_dive(Cost highest) {
  const auto turn = dives_ % kTrialShares.size();
  if (turn == 0) patience_ = dives_ == 0 ? kPatienceInRoots * work() : 2 * patience_;
  ++dives_;
  give_up_at_ = work() + patience_;
  const Cost rise = std::llround(kTrialShares.at(turn) * static_cast<double>(highest - bound()));
  const Cost trial = std::min(highest, bound() + std::max<Cost>(1, rise));
  search_.hold({}, trial);
  search_.hold({{bound(), {}}}, trial);
}

}  // namespace lexitour::exact
