// The arcs on which the duals are tuned: those from and to the depot, and a few between stops.
#pragma once

#include <array>
#include <compare>
#include <span>
#include <vector>

#include "bounds/flow/formulation.hpp"

namespace lexitour::bounds::flow {

struct Arc {
  int from;
  int to;

  auto operator<=>(const Arc&) const = default;
};

class SparseGraph {
 public:
  // An arc as one of its ends sees it.
  struct Link {
    int other;
    int arc;
  };

  SparseGraph() = default;
  // The arcs between stops may be listed in any order, and more than once.
  SparseGraph(int cities, std::vector<Arc> between_stops);

  [[nodiscard]] int size() const { return static_cast<int>(arcs_.size()); }
  [[nodiscard]] Arc arc(int number) const { return arcs_[number]; }
  // A stop's first link on either side is that to the depot.
  [[nodiscard]] std::span<const Link> links(int side, int city) const {
    return std::span(links_[side])
        .subspan(first_[side][city], first_[side][city + 1] - first_[side][city]);
  }

 private:
  std::vector<Arc> arcs_;
  std::array<std::vector<Link>, 2> links_;
  std::array<std::vector<int>, 2> first_;
};

}  // namespace lexitour::bounds::flow
