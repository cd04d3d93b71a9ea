#include "subsets/team.hpp"

namespace lexitour::subsets {

std::vector<int> scarce_facilities(const Instance& instance) {
  std::vector<int> scarce;
  for (int facility = 0; facility < instance.facilities(); ++facility) {
    const int limit = instance.facility_limits[facility];
    if (0 < limit && limit < instance.most_legs()) scarce.push_back(facility);
  }
  return scarce;
}

Team::Team(const Instance& original)
    : instance(&original), types(alike_in_all(original)), skip_costs(only(original.cities)) {
  std::vector<Uses> uses(original.facilities());
  for (const int facility : scarce_facilities(original)) {
    uses[facility] = Uses(scarce, 1);
    limits = limits + Uses(scarce++, original.facility_limits[facility]);
  }
  for (int salesman = 0; salesman < salesmen(); ++salesman) {
    if (types.of(salesman) == std::ssize(graphs)) graphs.emplace_back(original, salesman, uses);
  }
  for (int city = 1; city < original.cities; ++city) {
    for (Set others = 0; others < only(city); ++others) {
      const bool may_skip = original.rules.may_skip(city) && !is_never(skip_costs[others]);
      skip_costs[others | only(city)] =
          may_skip ? skip_costs[others] + original.rules.skip_costs[city] : kNever;
    }
  }
}

}  // namespace lexitour::subsets
