// The instance of solver/flattened.hpp, as branch-and-price reads it.
#include <nanobind/nanobind.h>
#include <nanobind/ndarray.h>
#include <nanobind/stl/pair.h>
#include <nanobind/stl/tuple.h>
#include <nanobind/stl/vector.h>

#include <tuple>
#include <utility>
#include <vector>

#include "model/instance.hpp"

namespace nb = nanobind;

namespace lexitour {
namespace {

// For each salesman: his least and most stops, his first table, his class by resources, and the
// most that his route may cost.
std::vector<std::tuple<int, int, int, int, Cost>> team_of(const Instance& instance) {
  std::vector<std::tuple<int, int, int, int, Cost>> team;
  team.reserve(instance.team.size());
  for (int salesman = 0; salesman < instance.salesmen(); ++salesman) {
    team.emplace_back(instance.team[salesman].least, instance.team[salesman].most,
                      instance.first_tables[salesman], instance.types.by_resources.of(salesman),
                      instance.cost_limit(salesman));
  }
  return team;
}

std::vector<std::pair<std::vector<Cost>, std::vector<Cost>>> packings_of(const Instance& instance) {
  std::vector<std::pair<std::vector<Cost>, std::vector<Cost>>> packings;
  packings.reserve(instance.packings.size());
  for (const auto& [sizes, rooms] : instance.packings) packings.emplace_back(sizes, rooms);
  return packings;
}

}  // namespace
}  // namespace lexitour

void bind_flat_instance(nb::module_& module) {
  using namespace lexitour;
  using Tables = nb::ndarray<nb::numpy, const Cost, nb::ndim<3>>;
  nb::class_<Instance>(module, "FlatInstance")
      .def_prop_ro("tables",
                   [](const Instance& self) {
                     const auto places = static_cast<std::size_t>(self.places);
                     return Tables(self.costs.data(),
                                   {static_cast<std::size_t>(self.tables), places, places});
                   })
      .def_prop_ro("team", team_of)
      .def_prop_ro("by_leg", [](const Instance& self) { return self.by == CostKind::kLeg; })
      .def_prop_ro("longest", &Instance::longest)
      .def_prop_ro("packings", packings_of)
      .def_prop_ro(
          "depends_on_order",
          [](const Instance& self) { return self.rules.resources.in_use<OrderDependent>(); })
      .def_prop_ro("has_leasts",
                   [](const Instance& self) { return self.rules.resources.has_leasts(); })
      .def_prop_ro("least_skip_sum", [](const Instance& self) { return self.rules.least_skip_sum; })
      .def_prop_ro("real_salesmen", &Instance::real_salesmen)
      .def_ro("facility_limits", &Instance::facility_limits)
      .def_prop_ro("has_relaxed_rules",
                   [](const Instance& self) { return self.rules.resources.is_relaxed(); })
      .def_ro("reversible", &Instance::reversible);
}
