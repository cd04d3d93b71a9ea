#include "heuristic/fleet.hpp"

#include <tuple>
#include <utility>

namespace lexitour::heuristic {

Fleet::Fleet(const Instance& instance) {
  const Rules& rules = instance.rules;
  const bool prices_differ = rules.charges.in_use() || rules.least_factor != rules.most_factor;
  if (!prices_differ || !rules.resources.in_use<Additive>()) return;
  groups_ = Partition(instance.salesmen());
  groups_.refine([&](int salesman) {
    const Salesman& own = rules.salesmen[salesman];
    return std::tuple(instance.first_tables[salesman], own.start, own.end);
  });
  for (const Territories* territories : {&rules.territories, &rules.charges.owners()}) {
    if (!territories->in_use()) continue;
    std::vector<std::vector<int>> held = territories->held();
    groups_.refine([&](int salesman) { return std::move(held[salesman]); });
  }
  rules.resources.for_each<OrderDependent>([&](const auto& resource) {
    groups_.refine([&](int salesman) { return resource.vehicle_key(salesman); });
  });

  types_ = groups_;
  types_.refine([&](int salesman) {
    const auto [least, most] = instance.team[salesman];
    return std::tuple(instance.types.by_resources.of(salesman), rules.salesmen[salesman].factor,
                      rules.charges.fixed(salesman), least, most);
  });
  std::vector<Type> types(types_.size());
  for (int salesman = 0; salesman < instance.salesmen(); ++salesman) {
    types[types_.of(salesman)].push_back(salesman);
  }
  types_in_group_.resize(groups_.size());
  for (Type& type : types) types_in_group_[groups_.of(type.front())].push_back(std::move(type));
  is_mixed_ = types_.size() > groups_.size();
}

}  // namespace lexitour::heuristic
