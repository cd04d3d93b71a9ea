#include "pricing/subset_rows.hpp"

#include <algorithm>

#include "model/require.hpp"

namespace lexitour::pricing {

SubsetRows::SubsetRows(std::span<const SubsetRow> cuts, int cities) : members_(cities) {
  require(cuts.size() <= CutSet::kSize, "there are too many subset-row cuts");
  CutSet remember_all;
  for (int number = 0; number < std::ssize(cuts); ++number) {
    if (!cuts[number].memory) remember_all.add(number);
  }
  memories_.assign(members_.size() * cities, remember_all);
  std::fill_n(memories_.begin(), cities, CutSet());
  for (int number = 0; number < std::ssize(cuts); ++number) {
    const SubsetRow& cut = cuts[number];
    duals_.push_back(cut.dual);
    for (const int city : cut.members) members_[city].add(number);
    if (!cut.memory) continue;
    for (const int pair : *cut.memory) memories_[pair].add(number);
  }
}

}  // namespace lexitour::pricing
