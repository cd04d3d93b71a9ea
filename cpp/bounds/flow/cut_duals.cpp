#include "bounds/flow/cut_duals.hpp"

#include <algorithm>

namespace lexitour::bounds::flow {

void CutDuals::add(const Cut& cut, Cost dual, Cost most) {
  const auto is_full = [&](int city) { return sums_[city] + dual > most; };
  if (dual <= 0 || std::ranges::any_of(cut.cities, is_full)) return;
  for (const int city : cut.cities) {
    cuts_of_[city].push_back(static_cast<int>(duals_.size()));
    sums_[city] += dual;
    if (cut.commodity != kAll && city != cut.anchor) refunds_[city] += 2 * dual;
  }
  duals_.push_back(dual);
  if (cut.commodity == kAll) fixed_refund_ += 2 * dual * (std::ssize(cut.cities) - cut.vehicles);
}

Cost CutDuals::of_leg(int from, int to) const {
  Cost sum = 0;
  auto theirs = cuts_of_[to].begin();
  const auto end = cuts_of_[to].end();
  for (const int cut : cuts_of_[from]) {
    while (theirs != end && *theirs < cut) ++theirs;
    if (theirs == end) break;
    if (*theirs == cut) sum += duals_[cut];
  }
  return 2 * sum;
}

}  // namespace lexitour::bounds::flow
