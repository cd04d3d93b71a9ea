#include "bounds/strong_bound.hpp"

#include "bounds/fewest_vehicles.hpp"
#include "bounds/flow/flow_bound.hpp"
#include "bounds/ng_routes/ng_bound.hpp"

namespace lexitour::bounds {
namespace {

// Below this size a proof is quicker.
constexpr int kFewestCities = 30;
// On fewer or longer routes the flow bound is slow to settle, and loads matter less.
constexpr int kFewestRoutes = 10;
constexpr int kMostStopsOnRoute = 250;
constexpr int kMostCitiesOnLongRoutes = 5000;

// The tree bound then has all that the flow bound has.
bool is_plain_tour(const Instance& instance) {
  return instance.reversible && instance.types.by_leg_costs.size() == 1 &&
         !instance.rules.charges.in_use() &&
         FewestVehicles::tightest(instance).needed_for_all() <= 1;
}

// Each gets half of the work, until one is done.
Task side_by_side(Task one, Task other) {
  for (Work lead = 0; !one.done() || !other.done();) {
    const bool is_ones_turn = other.done() || (!one.done() && lead <= 0);
    const Work work = (is_ones_turn ? one : other).step();
    lead += is_ones_turn ? work : -work;
    co_yield work;
  }
}

}  // namespace

bool outdoes_tree_bound(const Instance& instance) {
  const int routes = FewestVehicles::tightest(instance).needed_for_all();
  return flow::suits(instance) && routes >= kFewestRoutes &&
         instance.cities / routes <= kMostStopsOnRoute;
}

Task raise_strong_bound(const CheapestLegs& legs, Neighbours& neighbours, Cost& bound) {
  const Instance& instance = legs.instance();
  if (instance.cities < kFewestCities) return {};
  if (ng_routes::suits(instance)) return ng_routes::raise_bound(&instance, &neighbours, &bound);
  if (!flow::suits(instance)) return {};
  const bool may_help = instance.cities <= kMostCitiesOnLongRoutes && !is_plain_tour(instance);
  if (!may_help && !outdoes_tree_bound(instance)) return {};
  const auto flow_by = [&](bool time) {
    return flow::raise_bound(&legs, &neighbours, flow::resolution_for(instance, time), &bound);
  };
  if (!flow::can_follow_time(instance)) return flow_by(false);
  return side_by_side(flow_by(false), flow_by(true));
}

}  // namespace lexitour::bounds
