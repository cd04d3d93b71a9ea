// The routes that the annealing works on, as rings of nodes.
//
// A node is a city, or one salesman's own copy of the depot. Taking a city out or putting it in
// costs the same at any route length, unless costs are by leg. Ranks are worked out on demand.
#pragma once

#include <cmath>
#include <span>
#include <utility>
#include <vector>

#include "heuristic/fares.hpp"

namespace lexitour::heuristic {

using Routes = std::vector<std::vector<int>>;

struct Workload {
  double cost = 0;
  int stops = 0;
  Cost load = 0;

  // Running sums drift, so a route at its limit is let through. The incumbent checks it exactly.
  [[nodiscard]] bool is_too_dear(const Terms& terms) const {
    return cost - 1e-11 * std::abs(cost) > static_cast<double>(terms.max_cost);
  }
  [[nodiscard]] bool is_too_heavy(const Terms& terms) const { return load > terms.capacity; }
};

// A route from the depot to the depot, with the cost of getting to each rank.
struct Order {
  std::vector<int> cities;
  std::vector<double> forwards;
  std::vector<double> backwards;  // of the same legs the other way round; only if that differs
  std::vector<Cost> loads;        // only with demands
  bool stale = true;

  [[nodiscard]] double leg_cost(int leg) const { return forwards[leg + 1] - forwards[leg]; }
};

class Tours {
 public:
  static constexpr int kNoRoute = -1;

  struct Change {
    int salesman;
    Workload before;
  };

  Tours(const Instance& instance, const Fares& fares);

  [[nodiscard]] int depot_of(int salesman) const { return instance_->cities + salesman; }
  [[nodiscard]] int city_of(int node) const { return instance_->city_at(node); }
  [[nodiscard]] int next(int node) const { return nodes_[node].next; }
  [[nodiscard]] int previous(int node) const { return nodes_[node].previous; }
  [[nodiscard]] int salesman_of(int node) const { return nodes_[node].salesman; }
  [[nodiscard]] bool visits(int node) const { return salesman_of(node) != kNoRoute; }
  // Not where costs are by leg.
  [[nodiscard]] double leg_after(int node) const { return nodes_[node].leg; }
  [[nodiscard]] const Workload& workload(int salesman) const { return workloads_[salesman]; }
  [[nodiscard]] std::span<const Workload> workloads() const { return workloads_; }

  // Of the optional cities that are on no route.
  [[nodiscard]] Cost skip_sum() const { return skip_sum_; }

  const Order& order(int salesman, Work& work);
  // Valid after order() of the city's salesman.
  [[nodiscard]] int rank(int city) const { return ranks_[city]; }

  void set_routes(const Routes& routes);
  // The same cities must be on some route afterwards.
  void set_route(int salesman, std::span<const int> stops);
  void copy_links(std::vector<int>& links) const;
  [[nodiscard]] Routes routes(std::span<const int> links) const;

  // The salesmen whose routes were set or kept since the last call, some perhaps twice.
  void take_news(std::vector<int>& salesmen) {
    std::swap(salesmen, news_);
    news_.clear();
  }

  // A trial is any number of these, and then keep() or undo().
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

  Node& edited(int node);
  void link(int salesman, int from, int to);
  Workload& edited_workload(int salesman);
  [[nodiscard]] double walked_cost(int salesman) const;

  const Instance* instance_;
  const Fares* fares_;
  std::vector<Node> nodes_;
  std::vector<Workload> workloads_;
  std::vector<Order> orders_;
  std::vector<int> ranks_;
  Cost skip_sum_ = 0;
  Cost kept_skip_sum_ = 0;

  std::vector<std::pair<int, Node>> journal_;
  std::vector<Change> changes_;
  std::vector<int> news_;
};

}  // namespace lexitour::heuristic
