#include "model/vehicle_types.hpp"

#include <optional>
#include <tuple>

#include "model/instance.hpp"

namespace lexitour {

VehicleTypes::VehicleTypes(const Instance& instance)
    : by_stop_rules(instance.salesmen()), by_resources(instance.salesmen()) {
  const Rules& rules = instance.rules;
  for (const Territories* territories : {&rules.territories, &rules.charges.owners()}) {
    if (!territories->in_use()) continue;
    std::vector<std::vector<int>> held = territories->held();
    by_stop_rules.refine([&](int salesman) { return std::move(held[salesman]); });
  }
  if (rules.has_open_starts && instance.by == CostKind::kLeg) {
    by_stop_rules.refine([&](int salesman) { return rules.first_leg(salesman); });
  }

  by_unfactored_costs = by_stop_rules;
  by_unfactored_costs.refine([&](int salesman) {
    const Salesman& own = rules.salesmen[salesman];
    return std::tuple(instance.first_tables[salesman], own.start, own.end);
  });

  by_leg_costs = by_unfactored_costs;
  if (rules.least_factor != rules.most_factor) {
    const auto factor_of = [&](int salesman) { return rules.salesmen[salesman].factor; };
    by_stop_rules.refine(factor_of);
    by_leg_costs.refine(factor_of);
  }

  if (instance.dummy != kNoSalesman) {
    by_resources.refine([&](int salesman) { return salesman == instance.dummy; });
  }
  rules.resources.for_each([&](const auto& resource) {
    by_resources.refine([&](int salesman) {
      return salesman == instance.dummy ? std::nullopt
                                        : std::optional(resource.vehicle_key(salesman));
    });
  });
}

Partition alike_in_all(const Instance& instance) {
  Partition types = instance.types.by_leg_costs;
  types.refine([&](int salesman) {
    const auto [least, most] = instance.team[salesman];
    return std::tuple(instance.types.by_resources.of(salesman), least, most,
                      instance.rules.charges.fixed(salesman));
  });
  return types;
}

}  // namespace lexitour
