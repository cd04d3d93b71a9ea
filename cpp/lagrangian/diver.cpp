#include "lagrangian/diver.hpp"

#include <algorithm>
#include <array>
#include <cmath>

namespace lexitour::lagrangian {
namespace {

// Successive dives put the cutoff at these fractions of the gap. Each cutoff fixes different arcs,
// and so leads to different plans.
constexpr std::array kCutoffShares{1.0, 0.5, 0.75};
constexpr Work kPatienceInRoots = 10;

}  // namespace

void Diver::step(Cost upper_bound) {
  if (upper_bound < upper_bound_) give_up_at_ = work() + patience_;
  upper_bound_ = upper_bound;
  if (rooted() && (!search_.has_nodes() || work() > give_up_at_)) return begin_dive(upper_bound);
  search_.step(upper_bound);
  if (dives_ > 0 && !search_.has_nodes()) search_.raise_bound(search_.closed_bound());
}

void Diver::begin_dive(Cost upper_bound) {
  const auto turn = dives_ % kCutoffShares.size();
  if (turn == 0) patience_ = dives_ == 0 ? kPatienceInRoots * work() : 2 * patience_;
  ++dives_;
  give_up_at_ = work() + patience_;
  const Cost rise =
      std::llround(kCutoffShares.at(turn) * static_cast<double>(upper_bound - bound()));
  const Cost cutoff = std::min(upper_bound, bound() + std::max<Cost>(1, rise));
  search_.hold({}, cutoff);
  search_.hold({{bound(), {}}}, cutoff);
}

}  // namespace lexitour::lagrangian
