// The Lagrangian relaxation. The constraint that each city is visited once is relaxed, and so are
// the facility limits and the cuts. What remains is a shortest walk in the layered graph for each
// vehicle, with numbers of stops that add up to the number of cities. A walk may repeat cities but
// has no 2-cycles. These are the q-routes of Christofides, Mingozzi and Toth (1981), "Exact
// algorithms for the vehicle routing problem, based on spanning tree and shortest path
// relaxations", with the number of stops as the load.
//
// Why it is valid: every route is such a walk, so no plan of the node has a lower Lagrangian value
// than the best walks. lagrangian_costs.hpp relates that value to the cost of a plan.
#pragma once

#include <span>
#include <vector>

#include "lagrangian/kernels.hpp"
#include "lagrangian/lagrangian_costs.hpp"
#include "lagrangian/node.hpp"
#include "lagrangian/stop_allocation.hpp"
#include "model/incumbent.hpp"

namespace lexitour::lagrangian {

struct Arc {
  int vehicle;
  int layer;
  int from;
  int to;
  int facility;
};

class Relaxation {
 public:
  Relaxation(const Graph& graph, const ScaledCosts& scaled_costs, Kernel kernel);

  // The node must stay at its address, and must be loaded again after its arcs or cuts change.
  void load(const Node& node, Cost cutoff, Work& work);

  // Solves the relaxation and returns its Lagrangian value, which is infinite if it has no
  // solution. The functions below describe the last solution, and need that value to be finite.
  Value evaluate(const Multipliers& multipliers, Work& work);

  [[nodiscard]] const LagrangianCosts& lagrangian_costs() const { return lagrangian_costs_; }
  [[nodiscard]] const StopAllocation& allocation() const { return allocation_; }

  // By how much the value of a plan below the cutoff can exceed that of the best walks.
  [[nodiscard]] Value gap_to(Cost cutoff) const {
    return lagrangian_costs_.value_limit(cutoff) - lagrangian_costs_.constant() -
           allocation_.onward(0, graph_->cities - 1);
  }

  // The forward label: the least value of a walk that reaches `city` as its stop number `stop`, and
  // may go on to `to`.
  [[nodiscard]] Value arrival(const VehicleType& type, int stop, int city, int to) const {
    if (stop == 0) return 0;
    const int layer = type.first_layer + stop - 1;
    const Key label = arrival_label(layer, stop, city, to);
    return label == kUnreached ? kInfinity : offsets_[layer] + (label >> scaled_costs_->tag_bits());
  }

  // The city before `city` on the best walk that has it as its stop number `stop`.
  [[nodiscard]] int previous(const VehicleType& type, int stop, int city) const {
    return best_[row(type.first_layer + stop - 1) + city] & tag_mask_;
  }

  // A set of cities that includes all from which a walk reaches `to` by this leg with at most this
  // value. It is quick, but needs sets of one word.
  [[nodiscard]] Word tails_within(const VehicleType& type, int leg, int to, Value most) const;

  // The arcs of the best walks. Each walk is listed from its last arc to its first.
  [[nodiscard]] std::span<const Arc> arcs() const { return arcs_; }
  [[nodiscard]] bool visits_each_city_once() const;
  [[nodiscard]] Plan plan() const;

  // Writes a subgradient, which is the violation of each relaxed constraint by the best walks.
  void find_subgradient(const Multipliers& multipliers, Multipliers& subgradient, Work& work) const;

  // Whether an arc of the best walks, or a multiplier, is close to the largest scaled value.
  [[nodiscard]] bool nears_scale_limits() const;

 private:
  [[nodiscard]] std::size_t row(int layer) const {
    return static_cast<std::size_t>(layer) * graph_->stride;
  }
  [[nodiscard]] Key arrival_label(int layer, int stop, int city, int to) const {
    const Key best = best_[row(layer) + city];
    return stop > 1 && (best & tag_mask_) == to ? second_[row(layer) + city] : best;
  }
  void walk(int type);
  void trace(int vehicle, int stops);
  void find_weight_subgradient(const Multipliers& multipliers, Multipliers& subgradient) const;

  const Graph* graph_;
  const ScaledCosts* scaled_costs_;
  Kernel kernel_;
  Key tag_mask_;
  LagrangianCosts lagrangian_costs_;
  StopAllocation allocation_;

  const Node* node_ = nullptr;
  decltype(Kernel::extend) extend_ = nullptr;
  Cost cutoff_ = kUnbounded;
  std::vector<int> tails_;
  std::vector<int> first_tail_;  // of each layer
  Work pass_work_ = 0;

  std::vector<Key> start_;
  std::vector<Key> scratch_;
  std::vector<Key> best_;  // the labels after the arcs of each layer
  std::vector<Key> second_;
  std::vector<Value> offsets_;
  std::vector<Value> walks_;  // the value of the best walk, by the layer of its return leg
  std::vector<Arc> arcs_;
  std::vector<int> visits_;
};

}  // namespace lexitour::lagrangian
