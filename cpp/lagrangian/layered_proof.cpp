#include "lagrangian/layered_proof.hpp"

#include <algorithm>
#include <utility>

namespace lexitour::lagrangian {
namespace {

// Both are multiples of the typical reduced cost. Only the ratios of the weights affect the bound,
// so their starting size just sets how fast those ratios change.
constexpr double kFirstRise = 1.3;
constexpr double kFirstWeight = 6;

double first_rise(const Instance& instance, const ScaledCosts& scaled_costs) {
  return kFirstRise * static_cast<double>(scaled_costs.typical_reduced_cost()) /
         (instance.longest() ? instance.real_salesmen() : 1);
}

}  // namespace

LayeredProof::LayeredProof(const Graph& graph, const bounds::AssignmentBound& assignment,
                           Incumbent& incumbent, Settings settings)
    : scaled_costs_(graph, assignment),
      root_(graph),
      search_(graph, scaled_costs_, incumbent, settings),
      schedule_(first_rise(*graph.instance, scaled_costs_)),
      bound_(assignment.bound()) {
  for (int city = 1; city < graph.cities; ++city)
    root_.multipliers.visit(city) = scaled_costs_.first_multiplier(city);
  for (int type = 0; type < std::ssize(graph.vehicle_types); ++type) {
    root_.multipliers.weight(type) =
        kFirstWeight * std::max(1.0, scaled_costs_.units(scaled_costs_.typical_reduced_cost()));
  }
}

void LayeredProof::step(Cost upper_bound) {
  if (!rooted_) {
    rooted_ = search_.refine_root(root_, work_);
    raise_bound(root_.bound);
  } else if (search_.finished()) {
    search({{root_.bound, {}}}, schedule_.next(bound_, upper_bound, work_));
  } else {
    search_.step(work_);
    if (search_.finished() && !shared_) raise_bound(search_.bound());
  }
}

void LayeredProof::hold(std::vector<OpenNode> open_nodes, Cost cutoff) {
  shared_ = true;
  search(std::move(open_nodes), cutoff);
}

void LayeredProof::search(std::vector<OpenNode> open_nodes, Cost cutoff) {
  // The gap must be well below the cap on scaled legs, or capped legs could not be fixed by their
  // reduced cost. Only a higher cutoff can call for a coarser unit, and then hold() keeps no node
  // that has multipliers in the old one.
  while (scaled_costs_.units(cutoff - root_.bound) >
         static_cast<double>(scaled_costs_.largest_leg()) / 4) {
    coarsen(scaled_costs_, root_);
  }
  cutoff_ = cutoff;
  search_.hold(root_, std::move(open_nodes), cutoff);
}

Cost LayeredProof::bound() const {
  return search_.finished() || shared_ ? bound_ : std::max(bound_, search_.bound());
}

}  // namespace lexitour::lagrangian
