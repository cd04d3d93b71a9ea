#include <nanobind/nanobind.h>
#include <nanobind/ndarray.h>
#include <nanobind/stl/tuple.h>
#include <nanobind/stl/vector.h>

#include <algorithm>
#include <cstdint>
#include <tuple>
#include <utility>
#include <vector>

#include "lp/pricer.hpp"
#include "model/instance.hpp"
#include "model/require.hpp"

namespace nb = nanobind;

namespace lexitour::lp {
namespace {

template <class Cell, std::size_t kAxes>
using Given = nb::ndarray<const Cell, nb::ndim<kAxes>, nb::c_contig, nb::device::cpu>;
template <class Cell, std::size_t kAxes>
using Filled = nb::ndarray<Cell, nb::ndim<kAxes>, nb::c_contig, nb::device::cpu>;

// Members and memories, each trios x cities, and the fines.
using GivenTrios = std::tuple<Given<bool, 2>, Given<bool, 2>, std::vector<Cost>>;

Trios trios_of(const GivenTrios& given, std::size_t cities) {
  const auto& [members, memories, fines] = given;
  require(fines.size() <= kMostTrios && members.size() == fines.size() * cities &&
              memories.size() == members.size(),
          "the trios do not fit");
  Trios trios{std::vector<TrioSet>(cities), std::vector<TrioSet>(cities), fines};
  for (int trio = 0; trio < std::ssize(fines); ++trio) {
    for (std::size_t city = 0; city < cities; ++city) {
      if (members(trio, city)) trios.members[city].add(trio);
      if (memories(trio, city)) trios.memories[city].add(trio);
    }
  }
  return trios;
}

std::vector<CitySet> sets_of(const Given<bool, 2>& flags, std::size_t cities) {
  require(flags.shape(0) == cities && flags.shape(1) == cities, "the neighbours do not fit");
  std::vector<CitySet> sets(cities);
  for (std::size_t city = 0; city < cities; ++city) {
    for (std::size_t other = 0; other < cities; ++other) sets[city][other] = flags(city, other);
  }
  return sets;
}

// `places` are in rising order, and index legs x facilities x cities x cities.
void add_letters(Network& network, const Given<std::int32_t, 1>& places, int facilities,
                 const Given<Cost, 3>& prices, const Given<Cost, 3>& costs) {
  const int cities = network.cities;
  const int tables = static_cast<int>(prices.shape(0));
  network.letters.resize(network.most_stops + 1);
  for (std::size_t at = 0; at < places.size(); ++at) {
    const int place = places(at);
    const int pair = place % (cities * cities);
    const int sheet = place / (cities * cities);
    const int leg = sheet / facilities;
    require(place >= 0 && leg <= network.most_stops, "no such letter");
    const int table = sheet % tables;
    const int cell = table * cities * cities + pair;
    network.letters[leg].push_back({pair / cities, pair % cities, sheet % facilities, place,
                                    prices.data()[cell], costs.data()[cell]});
  }
}

void make_pricer(Pricer* self, const Given<std::int32_t, 1>& places, int facilities,
                 const Given<Cost, 3>& prices, const Given<Cost, 3>& costs,
                 std::vector<Cost> rebates, std::vector<Cost> demands, Cost max_cost, Cost capacity,
                 const GivenTrios& trios, const Given<bool, 2>& near,
                 const Given<bool, 2>& neighbours) {
  const std::size_t cities = prices.shape(1);
  require(cities <= kMostCities && prices.shape(2) == cities && costs.size() == prices.size() &&
              prices.size() > 0 && demands.size() == cities && !rebates.empty() && facilities > 0,
          "the network does not fit");
  Network network{.cities = static_cast<int>(cities),
                  .most_stops = static_cast<int>(rebates.size()) - 1,
                  .letters = {},
                  .rebates = std::move(rebates),
                  .demands = std::move(demands),
                  .max_cost = max_cost,
                  .capacity = capacity,
                  .trios = trios_of(trios, cities)};
  add_letters(network, places, facilities, prices, costs);
  new (self) Pricer(std::move(network), sets_of(near, cities), sets_of(neighbours, cities));
}

// Each row of `paths` is the depot, the stops, and then the depot to its end.
void copy_routes(const Pricer& self, const Filled<std::int16_t, 2>& paths,
                 const Filled<std::int16_t, 2>& facilities, const Filled<Cost, 1>& prices) {
  const std::size_t count = self.routes().size();
  require(paths.shape(0) == count && facilities.shape(0) == count && prices.size() == count &&
              std::cmp_greater(facilities.shape(1), self.most_stops()) &&
              paths.shape(1) > facilities.shape(1),
          "no room for the routes");
  for (std::size_t at = 0; at < count; ++at) {
    const Route& route = self.routes()[at];
    std::ranges::copy(route.stops, &paths(at, 1));
    std::ranges::copy(route.facilities, &facilities(at, 0));
    prices(at) = route.price;
  }
}

// Adds to each route's total the prices of its legs, and the fines of its trios.
void add_prices(const Given<std::int16_t, 2>& paths, const Given<Cost, 2>& prices,
                const GivenTrios& given, const Filled<Cost, 1>& totals) {
  const std::size_t cities = prices.shape(0);
  const Trios trios = trios_of(given, cities);
  require(totals.size() == paths.shape(0) && prices.shape(1) == cities, "the routes do not fit");
  for (std::size_t at = 0; at < totals.size(); ++at) {
    TrioSet open;
    for (std::size_t leg = 1, from = kDepot; leg < paths.shape(1); ++leg) {
      const auto to = static_cast<std::size_t>(paths(at, leg));
      require(to < cities, "no such city");
      totals(at) += prices(from, to) + trios.visit(static_cast<int>(to), open);
      if (to == kDepot) break;
      from = to;
    }
  }
}

// His least and most stops, first table, max_cost and capacity.
std::vector<std::tuple<int, int, int, Cost, Cost>> team_of(const Instance& instance) {
  std::vector<std::tuple<int, int, int, Cost, Cost>> team;
  team.reserve(instance.team.size());
  for (int salesman = 0; salesman < instance.salesmen(); ++salesman) {
    const Terms& terms = instance.rules.terms[salesman];
    team.emplace_back(instance.team[salesman].least, instance.team[salesman].most,
                      instance.first_tables[salesman], terms.max_cost, terms.capacity);
  }
  return team;
}

void bind_plain(nb::module_& module) {
  using Tables = nb::ndarray<nb::numpy, const Cost, nb::ndim<3>>;
  nb::class_<Instance>(module, "Plain")
      .def_prop_ro("tables",
                   [](const Instance& self) {
                     const auto places = static_cast<std::size_t>(self.places);
                     return Tables(self.costs.data(),
                                   {static_cast<std::size_t>(self.tables), places, places});
                   })
      .def_prop_ro("team", team_of)
      .def_prop_ro("by_leg", [](const Instance& self) { return self.by == CostKind::kLeg; })
      .def_prop_ro("longest", &Instance::longest)
      .def_prop_ro("demands", [](const Instance& self) { return self.rules.demands; })
      .def_prop_ro("least_skip_sum", [](const Instance& self) { return self.rules.least_skip_sum; })
      .def_prop_ro("travellers", &Instance::travellers)
      .def_ro("facility_limits", &Instance::facility_limits)
      .def_ro("reversible", &Instance::reversible);
}

}  // namespace
}  // namespace lexitour::lp

void bind_lp(nb::module_& module) {
  using namespace lexitour::lp;
  bind_plain(module);
  nb::class_<Pricer>(module, "Pricer")
      .def("__init__", make_pricer)
      .def("begin_search", &Pricer::begin_search)
      .def("begin_elimination", &Pricer::begin_elimination)
      .def("begin_listing", &Pricer::begin_listing)
      .def("advance", &Pricer::advance, nb::call_guard<nb::gil_scoped_release>())
      .def("copy_routes", copy_routes)
      .def_prop_ro("done", &Pricer::done)
      .def_prop_ro("is_complete", &Pricer::is_complete)
      .def_prop_ro("route_count", [](const Pricer& self) { return self.routes().size(); })
      .def_prop_ro("letters", &Pricer::letters);
  module.def("add_prices", add_prices);
  module.attr("MOST_LP_CITIES") = kMostCities;
  module.attr("MOST_TRIOS") = kMostTrios;
}
