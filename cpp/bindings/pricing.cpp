#include <nanobind/nanobind.h>
#include <nanobind/ndarray.h>
#include <nanobind/stl/pair.h>
#include <nanobind/stl/tuple.h>
#include <nanobind/stl/vector.h>

#include <algorithm>
#include <cstdint>
#include <tuple>
#include <utility>
#include <vector>

#include "model/instance.hpp"
#include "model/require.hpp"
#include "pricing/pricer.hpp"

namespace nb = nanobind;

namespace lexitour::pricing {
namespace {

template <class Cell, std::size_t kAxes>
using Given = nb::ndarray<const Cell, nb::ndim<kAxes>, nb::c_contig, nb::device::cpu>;
template <class Cell, std::size_t kAxes>
using Filled = nb::ndarray<Cell, nb::ndim<kAxes>, nb::c_contig, nb::device::cpu>;

// Members and memories, each cuts x cities, and the duals.
using GivenSubsetRows = std::tuple<Given<bool, 2>, Given<bool, 2>, std::vector<Cost>>;

SubsetRows subset_rows_of(const GivenSubsetRows& given, std::size_t cities) {
  const auto& [members, memories, duals] = given;
  require(duals.size() <= kMostSubsetRows && members.size() == duals.size() * cities &&
              memories.size() == members.size(),
          "the subset-row cuts do not fit");
  SubsetRows subset_rows{std::vector<CutSet>(cities), std::vector<CutSet>(cities), duals};
  for (int cut = 0; cut < std::ssize(duals); ++cut) {
    for (std::size_t city = 0; city < cities; ++city) {
      if (members(cut, city)) subset_rows.members[city].add(cut);
      if (memories(cut, city)) subset_rows.memories[city].add(cut);
    }
  }
  return subset_rows;
}

std::vector<CitySet> sets_of(const Given<bool, 2>& flags, std::size_t cities) {
  require(flags.shape(0) == cities && flags.shape(1) == cities, "the ng-sets do not fit");
  std::vector<CitySet> sets(cities);
  for (std::size_t city = 0; city < cities; ++city) {
    for (std::size_t other = 0; other < cities; ++other) sets[city][other] = flags(city, other);
  }
  return sets;
}

// The arcs' `numbers` are in rising order, and index legs x facilities x cities x cities.
void add_arcs(Network& network, const Given<std::int32_t, 1>& numbers, int facilities,
              const Given<Cost, 3>& reduced_costs, const Given<Cost, 3>& costs) {
  const int cities = network.cities;
  const int tables = static_cast<int>(reduced_costs.shape(0));
  network.arcs.resize(network.most_stops + 1);
  for (std::size_t at = 0; at < numbers.size(); ++at) {
    const int number = numbers(at);
    const int pair = number % (cities * cities);
    const int slice = number / (cities * cities);
    const int leg = slice / facilities;
    require(number >= 0 && leg <= network.most_stops, "no such arc");
    const int table = slice % tables;
    const int cell = table * cities * cities + pair;
    network.arcs[leg].push_back({pair / cities, pair % cities, slice % facilities, number,
                                 reduced_costs.data()[cell], costs.data()[cell]});
  }
}

// Under `longest`, a route must also cost less than the best plan's longest.
Resources resources_of(const Instance& instance, int salesman, Cost most_cost) {
  if (salesman == instance.dummy) return {};
  Resources resources = instance.rules.resources;
  resources.put(instance.rules.route_cost().capped(most_cost, instance.real_salesmen()));
  return resources;
}

void make_pricer(Pricer* self, const Given<std::int32_t, 1>& numbers, int facilities,
                 const Given<Cost, 3>& reduced_costs, const Given<Cost, 3>& costs,
                 std::vector<Cost> convexity_duals, const Instance& instance, int salesman,
                 Cost most_cost, const GivenSubsetRows& subset_rows,
                 const Given<bool, 2>& small_ng_sets, const Given<bool, 2>& ng_sets) {
  const std::size_t cities = reduced_costs.shape(1);
  require(cities <= kMostCities && reduced_costs.shape(2) == cities &&
              costs.size() == reduced_costs.size() && reduced_costs.size() > 0 &&
              std::cmp_equal(instance.cities, cities) && 0 <= salesman &&
              salesman < instance.salesmen() && !convexity_duals.empty() && facilities > 0,
          "the network does not fit");
  Network network{.cities = static_cast<int>(cities),
                  .most_stops = static_cast<int>(convexity_duals.size()) - 1,
                  .arcs = {},
                  .convexity_duals = std::move(convexity_duals),
                  .resources = resources_of(instance, salesman, most_cost),
                  .salesman = salesman,
                  .subset_rows = subset_rows_of(subset_rows, cities)};
  add_arcs(network, numbers, facilities, reduced_costs, costs);
  new (self) Pricer(std::move(network), sets_of(small_ng_sets, cities), sets_of(ng_sets, cities));
}

// Each row of `paths` is the depot, the stops, and then the depot to its end.
void copy_routes(const Pricer& self, const Filled<std::int16_t, 2>& paths,
                 const Filled<std::int16_t, 2>& facilities, const Filled<Cost, 1>& reduced_costs) {
  const std::size_t count = self.routes().size();
  require(paths.shape(0) == count && facilities.shape(0) == count &&
              reduced_costs.size() == count &&
              std::cmp_greater(facilities.shape(1), self.most_stops()) &&
              paths.shape(1) > facilities.shape(1),
          "no room for the routes");
  for (std::size_t at = 0; at < count; ++at) {
    const Route& route = self.routes()[at];
    std::ranges::copy(route.stops, &paths(at, 1));
    std::ranges::copy(route.facilities, &facilities(at, 0));
    reduced_costs(at) = route.reduced_cost;
  }
}

// Adds to each route's total the reduced costs of its legs, and the duals of its subset-row cuts.
void add_reduced_costs(const Given<std::int16_t, 2>& paths, const Given<Cost, 2>& reduced_costs,
                       const GivenSubsetRows& given, const Filled<Cost, 1>& totals) {
  const std::size_t cities = reduced_costs.shape(0);
  const SubsetRows subset_rows = subset_rows_of(given, cities);
  require(totals.size() == paths.shape(0) && reduced_costs.shape(1) == cities,
          "the routes do not fit");
  for (std::size_t at = 0; at < totals.size(); ++at) {
    CutSet half_counted;
    for (std::size_t leg = 1, from = kDepot; leg < paths.shape(1); ++leg) {
      const auto to = static_cast<std::size_t>(paths(at, leg));
      require(to < cities, "no such city");
      totals(at) += reduced_costs(from, to) + subset_rows.visit(static_cast<int>(to), half_counted);
      if (to == kDepot) break;
      from = to;
    }
  }
}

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

void bind_flat_instance(nb::module_& module) {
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

}  // namespace
}  // namespace lexitour::pricing

void bind_pricing(nb::module_& module) {
  using namespace lexitour::pricing;
  bind_flat_instance(module);
  nb::class_<Pricer>(module, "Pricer")
      .def("__init__", make_pricer)
      .def("begin_pricing", &Pricer::begin_pricing)
      .def("begin_fixing", &Pricer::begin_fixing)
      .def("begin_enumeration", &Pricer::begin_enumeration)
      .def("advance", &Pricer::advance, nb::call_guard<nb::gil_scoped_release>())
      .def("copy_routes", copy_routes)
      .def_prop_ro("done", &Pricer::done)
      .def_prop_ro("is_complete", &Pricer::is_complete)
      .def_prop_ro("route_count", [](const Pricer& self) { return self.routes().size(); })
      .def_prop_ro("surviving_arcs", &Pricer::surviving_arcs);
  module.def("add_reduced_costs", add_reduced_costs);
  module.attr("MOST_LP_CITIES") = kMostCities;
  module.attr("MOST_SUBSET_ROWS") = kMostSubsetRows;
}
