// Builds the pricers' networks from arrays, and copies their routes back.
#include <nanobind/nanobind.h>
#include <nanobind/ndarray.h>
#include <nanobind/stl/optional.h>
#include <nanobind/stl/tuple.h>
#include <nanobind/stl/vector.h>

#include <algorithm>
#include <cstdint>
#include <optional>
#include <span>
#include <tuple>
#include <utility>
#include <vector>

#include "bindings/pricing_input.hpp"
#include "model/instance.hpp"
#include "model/require.hpp"
#include "pricing/buckets/pricer.hpp"
#include "pricing/layers/pricer.hpp"

namespace nb = nanobind;

namespace lexitour::pricing {
namespace {

// For each city, those whose ng-sets have it.
std::vector<std::vector<int>> memories_of(const Given<bool, 2>& ng_sets, int cities) {
  require(std::cmp_equal(ng_sets.shape(0), cities) && std::cmp_equal(ng_sets.shape(1), cities),
          "the ng-sets do not fit");
  std::vector<std::vector<int>> memories(cities);
  for (int city = 1; city < cities; ++city) {
    for (int other = 1; other < cities; ++other) {
      if (other == city || ng_sets(city, other)) memories[other].push_back(city);
    }
  }
  return memories;
}

std::vector<layers::CitySet> sets_of(const Given<bool, 2>& flags, std::size_t cities) {
  require(flags.shape(0) == cities && flags.shape(1) == cities, "the ng-sets do not fit");
  std::vector<layers::CitySet> sets(cities);
  for (std::size_t city = 0; city < cities; ++city) {
    for (std::size_t other = 0; other < cities; ++other) sets[city][other] = flags(city, other);
  }
  return sets;
}

// The arcs' `numbers` are in rising order, and index legs x facilities x cities x cities.
void add_arcs(layers::Network& network, const Given<std::int32_t, 1>& numbers, int facilities,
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
Resources resources_of(const Instance& instance, int salesman, Cost max_cost) {
  if (salesman == instance.dummy) return {};
  Resources resources = instance.rules.resources;
  resources.put(instance.rules.route_cost().capped(max_cost, instance.real_salesmen()));
  return resources;
}

void make_layered_pricer(layers::Pricer* self, const Given<std::int32_t, 1>& numbers,
                         int facilities, const Given<Cost, 3>& reduced_costs,
                         const Given<Cost, 3>& costs, std::vector<Cost> convexity_duals,
                         const Instance& instance, int salesman, Cost max_cost, bool reversible,
                         const GivenSubsetRows& subset_rows, const Given<bool, 2>& small_ng_sets,
                         const Given<bool, 2>& ng_sets) {
  const std::size_t cities = reduced_costs.shape(1);
  require(cities <= layers::kMostCities && reduced_costs.shape(2) == cities &&
              costs.size() == reduced_costs.size() && reduced_costs.size() > 0 &&
              std::cmp_equal(instance.cities, cities) && 0 <= salesman &&
              salesman < instance.salesmen() && !convexity_duals.empty() && facilities > 0,
          "the network does not fit");
  const std::vector<SubsetRow> cuts = subset_rows_of(subset_rows, cities);
  layers::Network network{.cities = static_cast<int>(cities),
                          .most_stops = static_cast<int>(convexity_duals.size()) - 1,
                          .arcs = {},
                          .convexity_duals = std::move(convexity_duals),
                          .resources = resources_of(instance, salesman, max_cost),
                          .salesman = salesman,
                          .subset_rows = {cuts, static_cast<int>(cities)},
                          .reversible = reversible};
  add_arcs(network, numbers, facilities, reduced_costs, costs);
  new (self)
      layers::Pricer(std::move(network), sets_of(small_ng_sets, cities), sets_of(ng_sets, cities));
}

// The legs' `numbers` index facilities x cities x cities.
void add_legs(buckets::Network& network, const Given<std::int32_t, 1>& numbers,
              const Given<Cost, 3>& reduced_costs, const Given<Cost, 3>& costs, bool reversible) {
  const int cities = network.cities;
  std::vector<int> places(costs.size(), -1);
  for (std::size_t at = 0; at < numbers.size(); ++at) {
    const int number = numbers(at);
    require(number >= 0 && std::cmp_less(number, costs.size()), "no such leg");
    places[number] = static_cast<int>(at);
    network.legs.push_back(
        {network.salesman, number / cities % cities, number % cities, costs.data()[number]});
    network.facilities.push_back(number / cities / cities);
    network.reduced_costs.push_back(reduced_costs.data()[number]);
  }
  for (std::size_t at = 0; at < numbers.size() && reversible; ++at) {
    const Leg& leg = network.legs[at];
    network.reverses.push_back(
        places[(network.facilities[at] * cities + leg.to) * cities + leg.from]);
    require(network.reverses.back() >= 0, "a leg lacks its reverse");
  }
}

// Each row is the two ends of a leg, and a city that is remembered along it.
std::vector<std::vector<int>> legs_by_city(const Given<std::int32_t, 2>& rows, int cities) {
  const auto is_stop = [&](int city) { return kDepot < city && city < cities; };
  require(rows.shape(1) == 3 && std::ranges::all_of(std::span(rows.data(), rows.size()), is_stop),
          "the ng-sets do not fit");
  std::vector<std::vector<int>> legs(cities);
  for (std::size_t at = 0; at < rows.shape(0); ++at) {
    for (const int end : {0, 1}) {
      legs[rows(at, 2)].push_back(rows(at, end) * cities + rows(at, 1 - end));
    }
  }
  return legs;
}

// Each subtype is its least and most stops, and its convexity dual.
void make_bucket_pricer(buckets::Pricer* self, const Given<std::int32_t, 1>& numbers,
                        const Given<Cost, 3>& reduced_costs, const Given<Cost, 3>& costs,
                        const std::vector<std::tuple<int, int, Cost>>& subtypes,
                        const Instance& instance, int salesman, Cost max_cost, bool reversible,
                        const GivenSubsetRows& subset_rows, const Given<bool, 2>& small_ng_sets,
                        const Given<bool, 2>& ng_sets, const Given<std::int32_t, 2>& ng_legs) {
  const int cities = instance.cities;
  require(std::cmp_equal(costs.shape(1), cities) && std::cmp_equal(costs.shape(2), cities) &&
              costs.size() == reduced_costs.size() && 0 <= salesman &&
              salesman < instance.salesmen() && !subtypes.empty(),
          "the network does not fit");
  buckets::Network network;
  network.cities = cities;
  network.salesman = salesman;
  add_legs(network, numbers, reduced_costs, costs, reversible);
  for (const auto& [least, most, dual] : subtypes) network.subtypes.push_back({least, most, dual});
  network.resources = resources_of(instance, salesman, max_cost);
  network.subset_rows = subset_rows_of(subset_rows, cities);
  network.ng_memories = memories_of(ng_sets, cities);
  network.small_ng_memories = memories_of(small_ng_sets, cities);
  network.ng_legs = legs_by_city(ng_legs, cities);
  new (self) buckets::Pricer(std::move(network));
}

std::size_t most_stops_found(const Pricer& self) {
  std::size_t most = 0;
  for (const Route& route : self.routes()) most = std::max(most, route.stops.size());
  return most;
}

// Each row of `paths` is the depot, the stops, and then the depot to its end.
void copy_routes(const Pricer& self, const Filled<std::int16_t, 2>& paths,
                 const Filled<std::int16_t, 2>& facilities, const Filled<Cost, 1>& reduced_costs) {
  const std::size_t count = self.routes().size();
  require(paths.shape(0) == count && facilities.shape(0) == count &&
              reduced_costs.size() == count && facilities.shape(1) > most_stops_found(self) &&
              paths.shape(1) > facilities.shape(1),
          "no room for the routes");
  for (std::size_t at = 0; at < count; ++at) {
    const Route& route = self.routes()[at];
    std::ranges::copy(route.stops, &paths(at, 1));
    std::ranges::copy(route.facilities, &facilities(at, 0));
    reduced_costs(at) = route.reduced_cost;
  }
}

}  // namespace
}  // namespace lexitour::pricing

void bind_pricing(nb::module_& module) {
  using namespace lexitour::pricing;
  nb::class_<Pricer>(module, "Pricer")
      .def("begin_pricing", &Pricer::begin_pricing)
      .def("begin_fixing", &Pricer::begin_fixing)
      .def("begin_enumeration", &Pricer::begin_enumeration)
      .def("advance", &Pricer::advance, nb::call_guard<nb::gil_scoped_release>())
      .def("copy_routes", copy_routes)
      .def_prop_ro("done", &Pricer::done)
      .def_prop_ro("is_complete", &Pricer::is_complete)
      .def_prop_ro("route_count", [](const Pricer& self) { return self.routes().size(); })
      .def_prop_ro("most_stops_found", most_stops_found)
      .def_prop_ro("counts_stops", &Pricer::counts_stops)
      .def_prop_ro("surviving_arcs", &Pricer::surviving_arcs);
  nb::class_<layers::Pricer, Pricer>(module, "LayeredPricer").def("__init__", make_layered_pricer);
  nb::class_<buckets::Pricer, Pricer>(module, "BucketPricer").def("__init__", make_bucket_pricer);
  module.attr("MOST_LAYERED_CITIES") = layers::kMostCities;
  module.attr("MOST_LAYERED_SUBSET_ROWS") = CutSet::kSize;
}
