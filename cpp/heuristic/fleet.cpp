#include "heuristic/fleet.hpp"

#include <utility>

namespace lexitour::heuristic {

Fleet::Fleet(const Instance& instance) {
  const Rules& rules = instance.rules;
  const bool prices_differ = rules.charges.in_use() || rules.least_factor != rules.most_factor;
  if (!prices_differ || !rules.resources.in_use<Additive>()) return;
  groups_ = instance.types.by_unfactored_costs;
  rules.resources.for_each<OrderDependent>([&](const auto& resource) {
    groups_.refine([&](int salesman) { return resource.vehicle_key(salesman); });
  });

  types_ = alike_in_all(instance);
  std::vector<Type> types(types_.size());
  for (int salesman = 0; salesman < instance.salesmen(); ++salesman) {
    types[types_.of(salesman)].push_back(salesman);
  }
  types_in_group_.resize(groups_.size());
  for (Type& type : types) types_in_group_[groups_.of(type.front())].push_back(std::move(type));
  is_mixed_ = types_.size() > groups_.size();
}

}  // namespace lexitour::heuristic
