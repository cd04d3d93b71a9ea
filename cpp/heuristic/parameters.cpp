#include "heuristic/parameters.hpp"

#include <algorithm>

#include "heuristic/lin_kernighan/long_routes.hpp"

namespace lexitour::heuristic {
namespace {

constexpr int kManyRoutes = 8;
constexpr int kMostCitiesForSoftRules = 250;
constexpr int kFewStops = 40;
constexpr int kManyStops = 200;

// Whether the counts keep any one route from making most of the stops.
bool counts_share_out(const Instance& instance) {
  int spare = instance.cities - 1;
  for (const StopRange stops : instance.team) spare -= stops.least;
  return std::ranges::all_of(instance.team, [&](StopRange stops) {
    return 4 * std::min(stops.most, stops.least + spare) < 3 * instance.cities;
  });
}

CrossExchanges cross_exchanges_for(const Instance& instance) {
  if (instance.by == CostKind::kLeg) return CrossExchanges::kNone;
  if (instance.rules.resources.in_use()) return CrossExchanges::kNearby;
  if (instance.longest())
    return counts_share_out(instance) ? CrossExchanges::kNone : CrossExchanges::kNearby;
  return counts_share_out(instance) ? CrossExchanges::kEven : CrossExchanges::kNone;
}

}  // namespace

Parameters Parameters::suited_to(const Instance& instance) {
  Parameters parameters;
  parameters.cross_exchanges = cross_exchanges_for(instance);
  const Rules& rules = instance.rules;
  // With limits, many salesmen may be spare.
  if (!rules.resources.in_use()) {
    parameters.longest_string =
        std::min(parameters.longest_string, 1 + (instance.cities - 1) / instance.most_routes());
  }
  double most_stops = std::ranges::max(instance.team, {}, &StopRange::most).most;
  for (const Packing& packing : instance.packings) {
    const auto room = static_cast<double>(std::ranges::max(packing.rooms));
    most_stops = std::min(most_stops, room / packing.mean_size());
  }
  const bool counts_bind = most_stops < std::min(kManyStops, instance.cities / 2);
  // A penalty lets stops drift from route to route. But among many routes, one is then always
  // wrong.
  if (counts_bind && instance.most_routes() >= kManyRoutes && !instance.longest()) {
    parameters.keeps_counts = !rules.has_skips() && !rules.territories.in_use();
    parameters.further_strings = 0.7;
    parameters.share_one_a_route = 1;
    parameters.edge_exchange_share = most_stops <= kFewStops ? 0.12 : 0.6;
  }
  if (rules.resources.in_use<OrderDependent>()) {
    parameters.keeps_counts = false;
    parameters.neighbours_tried = 12;
    parameters.edge_exchange_share = 0.3;
    parameters.further_strings = 0.7;
    parameters.share_one_a_route = 0.8;
    // The nearest stops are often at the wrong time, so real detours are longer than typical ones.
    parameters.heat = 2.5;
    parameters.heat_without_plan = 4;
    // In a large plan some stop would always be late, and an optional one can simply stay out.
    const bool is_large = instance.cities > kMostCitiesForSoftRules;
    parameters.share_hard_in_long = is_large || rules.has_skips() ? 1 : 0;
    parameters.share_hard_in_mild = rules.has_skips() ? 1 : is_large ? 0.6 : 0.3;
  }
  // The Lin-Kernighan search would only find its way back from a mild shake.
  if (lin_kernighan::LongRoutes::suffices(instance)) {
    parameters.mild_heat = 6;
    parameters.shortest_mild_cycle = 120'000;
  }
  // The nearest stops of one salesman are not those of the next.
  if (instance.by == CostKind::kSalesman) parameters.neighbours_tried = 10;
  // The first legs shape all the rest, so many short, hot tries beat one long one.
  if (instance.by == CostKind::kLeg) {
    parameters.recombines = false;
    parameters.edge_exchange_share = 0.4;
    parameters.heat = parameters.heat_without_plan = 1;
    parameters.first_temperature = 4;
    parameters.longest_cycle = 400.0 * instance.cities * instance.cities;
  }
  parameters.dissolves_routes = rules.charges.in_use() || rules.resources.has_leasts();
  return parameters;
}

Parameters Parameters::for_capacitated() {
  Parameters parameters;
  parameters.first_temperature = 1;
  parameters.highest_temperature = 1.5;
  parameters.last_temperature = 0.12;
  parameters.share_of_quench = 0.06;
  parameters.share_of_reheating = 0.6;
  parameters.mild_heat = 0.5;
  parameters.shortest_mild_cycle = 300'000;
  parameters.last_cycle_factor = 16;
  return parameters;
}

}  // namespace lexitour::heuristic
