// The walks that are nearly the cheapest, as an acyclic graph. It is a small model of the
// relaxation, on which the multipliers are tuned. It only steers, so it works in floating point.
//
// Each walk has the weight exp(-cost / temperature). The logarithm of their sum is a smooth
// stand-in for the least cost, and its gradient is the mean number of visits to each city.
#pragma once

#include <span>
#include <vector>

#include "model/cost.hpp"
#include "model/random.hpp"

namespace lexitour::bounds::ng_routes {

class NearWalks {
 public:
  void clear();
  // Node 0 is the start, and legs lead from the last node added to later ones. A regret is by how
  // much a leg raises the cost of the cheapest completion. It is kForbidden for no way home.
  void add_node(int city, Cost home_regret);
  void add_leg(int to_node, Cost regret);
  [[nodiscard]] int legs() const { return static_cast<int>(legs_.size()); }

  // Turns the regrets into weights, once all legs are added.
  void weigh(double temperature);

  // The logarithm of the sum of the weights, with each multiplied by the factors of its stops. It
  // adds the mean visits of so many salesmen to `visits`.
  double evaluate(std::span<const double> factors, int salesmen, std::span<double> visits);
  // The stops of a walk that is drawn by the weights of the last evaluation.
  [[nodiscard]] std::vector<int> draw(Random& random) const;

  [[nodiscard]] Work work() const { return 3 * std::ssize(legs_) + 12 * std::ssize(nodes_); }

 private:
  struct Leg {
    int to;
    float weight;
  };
  struct Node {
    int city;
    int first_leg;
    int end_of_legs;
    float home_weight;
  };

  [[nodiscard]] std::span<const Leg> legs_from(const Node& node) const {
    return std::span(legs_).subspan(node.first_leg, node.end_of_legs - node.first_leg);
  }

  std::vector<Node> nodes_;
  std::vector<Leg> legs_;
  std::vector<double> tails_;  // by node: the weight of the walks from it, with its own factor
  std::vector<double> heads_;  // by node: that of the walks to it, without
};

}  // namespace lexitour::bounds::ng_routes
