// The routes that the annealing works on, as circular linked lists.
//
// A node is a city, or one salesman's own copy of the depot. Taking a city out or putting it in
// costs the same at any route length, unless costs are by leg. Ranks, and the segments of the
// resources that depend on order, are worked out when they are needed.
#pragma once

#include <span>
#include <utility>
#include <vector>

#include "heuristic/arc_costs.hpp"
#include "heuristic/route_totals.hpp"

namespace lexitour::heuristic {

// A route from the depot to the depot, with prefix sums for each rank.
struct IndexedRoute {
  std::vector<int> cities;
  std::vector<double> forwards;
  std::vector<double> backwards;  // of the same legs the other way round; only if that differs
  std::vector<Sums> sums;         // only with additive resources
  std::vector<Cost> move_costs;   // only with owners
  bool stale = true;

  [[nodiscard]] double leg_cost(int leg) const { return forwards[leg + 1] - forwards[leg]; }
};

class Solution {
 public:
  static constexpr int kNoRoute = -1;

  struct Change {
    int salesman;
    RouteTotals before;
  };

  Solution(const Instance& instance, const ArcCosts& arc_costs);

  [[nodiscard]] int depot_of(int salesman) const { return instance_->cities + salesman; }
  [[nodiscard]] int city_of(int node) const { return instance_->city_at(node); }
  [[nodiscard]] int next(int node) const { return nodes_[node].next; }
  [[nodiscard]] int previous(int node) const { return nodes_[node].previous; }
  [[nodiscard]] int salesman_of(int node) const { return nodes_[node].salesman; }
  [[nodiscard]] bool visits(int node) const { return salesman_of(node) != kNoRoute; }
  // Not where costs are by leg.
  [[nodiscard]] double leg_after(int node) const { return nodes_[node].leg; }

  [[nodiscard]] const RouteTotals& totals(int salesman) const { return totals_[salesman]; }
  [[nodiscard]] std::span<const RouteTotals> all_totals() const { return totals_; }
  // Of the optional cities that are on no route.
  [[nodiscard]] Cost skip_sum() const { return skip_sum_; }

  const IndexedRoute& indexed(int salesman, Work& work);
  // Valid after indexed() of the city's salesman.
  [[nodiscard]] int rank(int city) const { return ranks_[city]; }

  // The next six are only for a problem with resources that depend on order.
  [[nodiscard]] bool depends_on_order() const { return !heads_.empty(); }
  // Where a resource reads costs that change with the number of the leg, no segment can be kept.
  [[nodiscard]] bool keeps_segments() const { return keeps_segments_; }
  // From the start of its route up to this node, and from this node to the end.
  const OrderSegments& head(int node) {
    return heads_[node].is_valid ? heads_[node].segments : renewed_head(node);
  }
  const OrderSegments& tail(int node) {
    return tails_[node].is_valid ? tails_[node].segments : renewed_tail(node);
  }
  // Of a route, if it went from one of its nodes to a later one by way of `via`, or directly if
  // that is the depot.
  OrderExcess order_excess(int from, int via, int to);
  // Where segments only relax a rule, this adds what they miss to the excess of each changed route.
  void judge_changes();
  // What the segments have taken since the last call.
  Work take_work() { return std::exchange(segment_work_, 0); }

  void set_routes(const Routes& routes);
  // The same cities must be on some route afterwards.
  void set_route(int salesman, std::span<const int> stops);
  void copy_links(std::vector<int>& links) const;
  [[nodiscard]] Routes routes(std::span<const int> links) const;
  // The salesmen whose routes were set or kept since the last call, some perhaps twice.
  void take_changed(std::vector<int>& salesmen) {
    std::swap(salesmen, changed_);
    changed_.clear();
  }

  // A tentative move is any number of these, and then keep() or undo().
  void remove(int city);
  void insert(int city, int after);
  // Where costs are by leg, those two leave the cost of the route wrong until this is called.
  void reprice_changes(Work& work);
  [[nodiscard]] std::span<const Change> changes() const { return changes_; }
  void keep();
  void undo();

 private:
  struct Node {
    int next = 0;
    int previous = 0;
    int salesman = kNoRoute;
    double leg = 0;
  };
  // The valid heads of a route come before the others, and the valid tails after the others.
  struct Cached {
    OrderSegments segments;
    bool is_valid = false;
  };

  Node& edited(int node);
  void link(int salesman, int from, int to);
  RouteTotals& edited_totals(int salesman);
  [[nodiscard]] double walked_cost(int salesman) const;

  const OrderSegments& renewed_head(int node);
  const OrderSegments& renewed_tail(int node);
  void invalidate_heads(int first);
  void invalidate_tails(int last);
  void judge_whole(int salesman);
  OrderExcess walked_excess(int from, int via, int to);

  const Instance* instance_;
  const Resources* resources_;
  const ArcCosts* arc_costs_;
  std::vector<Node> nodes_;
  std::vector<RouteTotals> totals_;
  std::vector<IndexedRoute> indexed_;
  std::vector<int> ranks_;
  Cost skip_sum_ = 0;
  Cost kept_skip_sum_ = 0;

  bool keeps_segments_;
  std::vector<Cached> heads_;  // by node
  std::vector<Cached> tails_;
  bool is_relaxed_;
  std::vector<int> stops_;  // of the route that is being judged
  Work segment_work_ = 0;

  std::vector<std::pair<int, Node>> journal_;
  std::vector<Change> changes_;
  std::vector<int> changed_;
};

}  // namespace lexitour::heuristic
