// The routes that the annealing works on, as rings of nodes.
//
// A node is a city, or one salesman's own copy of the depot. Taking a city out or putting it in
// costs the same at any route length, unless costs are by leg. Ranks are worked out on demand.
#pragma once

#include <span>
#include <utility>
#include <vector>

#include "heuristic/fares.hpp"

namespace lexitour::heuristic {

using Routes = std::vector<std::vector<int>>;

struct Load {
  double cost = 0;
  int stops = 0;
};

// A route from the depot to the depot, with the cost of getting to each rank.
struct Order {
  std::vector<int> cities;
  std::vector<double> forwards;
  std::vector<double> backwards;  // of the same legs the other way round; only if that differs
  bool stale = true;
};

class Tours {
 public:
  static constexpr int kNoRoute = -1;

  struct Change {
    int salesman;
    Load before;
  };

  Tours(const Instance& instance, const Fares& fares);

  [[nodiscard]] int depot_of(int salesman) const { return instance_->cities + salesman; }
  [[nodiscard]] int city_of(int node) const { return instance_->city_at(node); }
  [[nodiscard]] int next(int node) const { return nodes_[node].next; }
  [[nodiscard]] int previous(int node) const { return nodes_[node].previous; }
  [[nodiscard]] int salesman_of(int node) const { return nodes_[node].salesman; }
  // Not where costs are by leg.
  [[nodiscard]] double leg_after(int node) const { return nodes_[node].leg; }
  [[nodiscard]] Load load(int salesman) const { return loads_[salesman]; }
  [[nodiscard]] std::span<const Load> loads() const { return loads_; }

  const Order& order(int salesman, Work& work);
  // Valid after order() of the city's salesman.
  [[nodiscard]] int rank(int city) const { return ranks_[city]; }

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
  Load& edited_load(int salesman);
  [[nodiscard]] double walked_cost(int salesman) const;

  const Instance* instance_;
  const Fares* fares_;
  std::vector<Node> nodes_;
  std::vector<Load> loads_;
  std::vector<Order> orders_;
  std::vector<int> ranks_;

  std::vector<std::pair<int, Node>> journal_;
  std::vector<Change> changes_;
  std::vector<int> news_;
};

}  // namespace lexitour::heuristic
