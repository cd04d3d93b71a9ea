// A node of the branch-and-bound tree: the plans that use only its active arcs, together with the
// cuts and the Lagrangian multipliers that bound their cost.
#pragma once

#include <array>
#include <span>
#include <vector>

#include "lagrangian/active_arcs.hpp"
#include "lagrangian/bits.hpp"
#include "lagrangian/graph.hpp"
#include "lagrangian/scaled_costs.hpp"

namespace lexitour::lagrangian {

// The inequality that every plan enters this set of stops at least `routes` times. See cuts.hpp.
struct Cut {
  CitySet cities;
  int size;
  int routes;
};

// One number for each relaxed constraint: the visit to each city, the route limit of each vehicle
// type under `longest` (its weight), the limit of each facility, and each cut. The same type holds
// the multipliers, a subgradient or a search direction.
class Multipliers {
 public:
  explicit Multipliers(const Graph& graph)
      : first_weight_(graph.cities),
        first_facility_(first_weight_ + static_cast<int>(graph.vehicle_types.size())),
        first_cut_(first_facility_ + graph.instance->facilities()),
        values_(first_cut_) {}

  double& visit(int city) { return values_[city]; }
  double& weight(int type) { return values_[first_weight_ + type]; }
  double& facility(int facility) { return values_[first_facility_ + facility]; }
  double& cut(int cut) { return values_[first_cut_ + cut]; }
  [[nodiscard]] double visit(int city) const { return values_[city]; }
  [[nodiscard]] double weight(int type) const { return values_[first_weight_ + type]; }
  [[nodiscard]] double facility(int facility) const { return values_[first_facility_ + facility]; }
  [[nodiscard]] double cut(int cut) const { return values_[first_cut_ + cut]; }

  std::span<double> all() { return values_; }
  [[nodiscard]] std::span<const double> all() const { return values_; }

  // The multipliers from this index on belong to inequalities, so they must not be negative.
  [[nodiscard]] int first_nonnegative() const { return first_weight_; }

  void resize_cuts(std::size_t cuts) { values_.resize(first_cut_ + cuts); }

 private:
  int first_weight_;
  int first_facility_;
  int first_cut_;
  std::vector<double> values_;
};

// A branching decision as checkpoints store it: the index of the candidate's kind in
// BranchingCandidate, the candidate's three fields, and the index of the child. See branching.hpp.
using Decision = std::array<int, 5>;

struct Node {
  explicit Node(const Graph& graph)
      : active_arcs(graph),
        multipliers(graph),
        orbit_of(graph.orbit_of),
        reversible(graph.reversible) {}

  ActiveArcs active_arcs;
  std::vector<Cut> cuts;
  Multipliers multipliers;
  // A lower bound on those of its plans that are below the cutoff.
  Cost bound = -kUnbounded;
  // Equal for the cities that are still interchangeable under the node's decisions.
  std::vector<int> orbit_of;
  // Whether every route can still be reversed under the node's decisions.
  bool reversible;
  // The decisions from the root to here. Any worker can rebuild the node from them.
  std::vector<Decision> branching_path;
};

// Switches to a coarser unit of cost, and rescales the node's multipliers to match.
inline void coarsen(ScaledCosts& scaled_costs, Node& node) {
  constexpr int kBits = 3;
  scaled_costs.coarsen(kBits);
  for (double& multiplier : node.multipliers.all()) multiplier /= 1 << kBits;
}

}  // namespace lexitour::lagrangian
