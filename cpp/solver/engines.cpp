#include "solver/engines.hpp"

#include <algorithm>
#include <system_error>
#include <utility>

#include "heuristic/trimming.hpp"
#include "model/require.hpp"

namespace lexitour::solver {
namespace {

Rules capped(Rules rules, std::size_t salesmen, std::optional<Cost> route_cap) {
  rules.salesmen.resize(salesmen);
  if (route_cap) {
    rules.resources.put(rules.route_cost().capped(*route_cap, static_cast<int>(salesmen)));
  }
  return rules;
}

// The bases other than the depot come after the cities.
int count_cities(const Rules& rules, int places) {
  int cities = places;
  for (const Salesman& own : rules.salesmen) {
    for (const int base : {own.start, own.end}) {
      if (base > kDepot) cities = std::min(cities, base);
    }
  }
  return cities;
}

// Takes the lists out of the input. The instance refers to the costs, which stay there.
Instance take_instance(Input& input) {
  Instance instance{
      .costs = {},
      .by = input.by,
      .objective = input.objective,
      .team = {},
      .facility_limits = std::move(input.facility_limits),
      .rules = capped(std::move(input.rules), input.stop_ranges.size(), input.route_cap),
      .first_tables = {},
      .types = {},
      .packings = {}};
  if (const auto* tables = std::get_if<CostTables>(&input.costs)) {
    instance.places = tables->places;
    instance.cities = count_cities(instance.rules, tables->places);
    instance.tables = tables->count;
    instance.costs = tables->cells;
  } else {
    instance.space = std::get<std::shared_ptr<Space>>(input.costs).get();
    instance.cities = instance.space->cities();
    instance.places = instance.space->places();
    instance.tables = 1;
  }
  for (const auto& [least, most] : input.stop_ranges) instance.team.push_back({least, most});
  instance.prepare();
  return instance;
}

}  // namespace

Engines::Engines(Input input, std::uint64_t seed, lagrangian::Settings settings, bool all_bounds)
    : input_(std::move(input)),
      instance_(take_instance(input_)),
      incumbent_(instance_),
      neighbours_(instance_),
      prover_(instance_, neighbours_, incumbent_, settings, all_bounds),
      annealing_(instance_, neighbours_, incumbent_, seed) {}

bool Engines::start_helpers(int count, std::optional<Work> budget) {
  try {
    annealing_.start_helpers(count, budget);
  } catch (const std::system_error&) {
    return false;
  }
  return true;
}

void Engines::offer_trimmed(const Engines& source) {
  require(source.instance_.cities == instance_.cities, "the engines must have the same cities");
  Plan plan{source.annealing_.routes(), {}};
  if (std::ssize(plan.routes) != instance_.salesmen() || instance_.by == CostKind::kFacility)
    return;
  for (int salesman = 0; salesman < instance_.salesmen(); ++salesman) {
    plan.routes[salesman] = heuristic::trimmed(instance_, salesman, plan.routes[salesman]);
  }
  incumbent_.offer(plan);
}

}  // namespace lexitour::solver
