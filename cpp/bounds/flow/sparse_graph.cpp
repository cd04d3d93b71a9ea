#include "bounds/flow/sparse_graph.hpp"

#include <algorithm>
#include <numeric>
#include <ranges>
#include <utility>

namespace lexitour::bounds::flow {
namespace {

// A stable counting sort by one end.
void sort_by(std::vector<Arc>& arcs, int cities, int Arc::* end) {
  std::vector<int> first(cities + 1);
  for (const Arc& arc : arcs) ++first[arc.*end];
  std::partial_sum(first.begin(), first.end(), first.begin());
  std::vector<Arc> sorted(arcs.size());
  for (const Arc& arc : std::views::reverse(arcs)) sorted[--first[arc.*end]] = arc;
  arcs = std::move(sorted);
}

}  // namespace

SparseGraph::SparseGraph(int cities, std::vector<Arc> between_stops)
    : arcs_(std::move(between_stops)) {
  for (int city = 1; city < cities; ++city)
    arcs_.insert(arcs_.end(), {{kDepot, city}, {city, kDepot}});
  sort_by(arcs_, cities, &Arc::to);
  sort_by(arcs_, cities, &Arc::from);
  arcs_.erase(std::ranges::unique(arcs_).begin(), arcs_.end());

  for (const int side : {kLeaving, kEntering}) {
    const auto own = side == kLeaving ? &Arc::from : &Arc::to;
    const auto other = side == kLeaving ? &Arc::to : &Arc::from;
    std::vector<int>& first = first_[side];
    first.assign(cities + 1, 0);
    for (const Arc& arc : arcs_) ++first[arc.*own];
    std::partial_sum(first.begin(), first.end(), first.begin());
    links_[side].resize(arcs_.size());
    for (int arc = size() - 1; arc >= 0; --arc) {
      links_[side][--first[arcs_[arc].*own]] = {arcs_[arc].*other, arc};
    }
  }
}

}  // namespace lexitour::bounds::flow
