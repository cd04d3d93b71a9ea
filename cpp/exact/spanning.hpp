// Cheapest spanning trees on the stops.
#pragma once

#include <vector>

#include "exact/priced_legs.hpp"
#include "model/task.hpp"

namespace lexitour::exact {

class Spanning {
 public:
  explicit Spanning(const PricedLegs& legs) : legs_(&legs) {}

  // The tree is among its edges from then on.
  Task span_all_legs();
  // Needs edges that join all stops, as they do after span_all_legs().
  Task span_edges();

  void add_edge(const Edge& edge);
  [[nodiscard]] const std::vector<Edge>& tree() const { return tree_; }

 private:
  // An edge, with the groups that its ends are in by now.
  struct Link {
    int one;
    int other;
    Cost priced;
    std::size_t edge;
  };

  Task span_table();
  Task span_space();
  void start_groups();
  void join_groups();
  int group_of(int city);

  const PricedLegs* legs_;
  std::vector<Edge> edges_;
  std::vector<Edge> tree_;

  std::vector<int> last_edge_;  // at each city, of those to higher numbers
  std::vector<int> earlier_edge_;

  std::vector<int> groups_;
  std::vector<int> parents_;
  std::vector<Edge> best_exits_;  // of each group
  std::vector<Link> links_;
};

}  // namespace lexitour::exact
