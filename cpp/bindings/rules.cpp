// The team rules, with one class for each resource. Lists by city come without the depot's entry.
#include "model/rules.hpp"

#include <nanobind/nanobind.h>
#include <nanobind/ndarray.h>
#include <nanobind/stl/pair.h>
#include <nanobind/stl/shared_ptr.h>
#include <nanobind/stl/tuple.h>
#include <nanobind/stl/variant.h>
#include <nanobind/stl/vector.h>

#include <cstdint>
#include <memory>
#include <tuple>
#include <utility>
#include <variant>
#include <vector>

#include "model/require.hpp"

namespace nb = nanobind;
using namespace nb::literals;

namespace lexitour {
namespace {

using Figures = std::vector<std::int64_t>;

template <class Entry>
std::vector<Entry> with_depot(std::vector<Entry> by_stop, Entry entry = Entry()) {
  if (!by_stop.empty()) by_stop.insert(by_stop.begin(), entry);
  return by_stop;
}

template <class Measure>
std::vector<Measure> measures(const Figures& figures) {
  return std::vector<Measure>(figures.begin(), figures.end());
}

using Tables = nb::ndarray<const Cost, nb::ndim<3>, nb::c_contig, nb::device::cpu>;

void make_shift(Shift* self, int start, int end, int table, double multiplier, Cost earliest,
                Cost latest, Cost max_duration,
                const std::vector<std::tuple<Cost, Cost, Cost, Cost>>& breaks) {
  Shift& shift = *new (self) Shift{
      start, end, table, multiplier, Duration(earliest), Duration(latest), Duration(max_duration),
      {}};
  for (const auto& [first, last, skipped_from, length] : breaks) {
    shift.breaks.push_back(
        {Duration(first), Duration(last), Duration(skipped_from), Duration(length)});
  }
}

void make_time(TimeResource* self, const std::variant<std::shared_ptr<Space>, Tables>& travel,
               const Figures& service,
               const std::vector<std::vector<std::pair<Cost, Cost>>>& windows,
               std::vector<Shift> shifts, Cost horizon) {
  Clock clock;
  if (const auto* tables = std::get_if<Tables>(&travel)) {
    require(tables->shape(1) == tables->shape(2), "travel times must be square");
    clock.places = static_cast<int>(tables->shape(1));
    clock.tables.assign(tables->data(), tables->data() + tables->size());
  } else {
    clock.space = std::get<std::shared_ptr<Space>>(travel);
    clock.places = clock.space->places();
  }
  std::vector<std::vector<Window>> own(windows.size());
  for (std::size_t stop = 0; stop < windows.size(); ++stop) {
    for (const auto& [earliest, latest] : windows[stop]) {
      own[stop].push_back({Duration(earliest), Duration(latest)});
    }
  }
  clock.set_stops(measures<Duration>(service), own);
  clock.shifts = std::move(shifts);
  clock.horizon = Duration(horizon);
  new (self) TimeResource(std::move(clock));
}

// For each kind of load: its demands by stop, and the leasts and the mosts by salesman.
using GivenLoads = std::vector<std::tuple<Figures, Figures, Figures>>;

std::vector<LoadRange> load_ranges(const GivenLoads& given) {
  std::vector<LoadRange> kinds;
  for (const auto& [by_stop, leasts, mosts] : given)
    kinds.push_back({{with_depot(by_stop), mosts}, leasts});
  return kinds;
}

void bind_resources(nb::module_& module) {
  nb::class_<RouteCostResource>(module, "RouteCostResource").def(nb::init<Figures>(), "limits"_a);
  nb::class_<LoadResource>(module, "LoadResource")
      .def(
          "__init__",
          [](LoadResource* self, const Figures& by_stop, const Figures& limits) {
            new (self) LoadResource(with_depot(measures<Load>(by_stop)), measures<Load>(limits));
          },
          "by_stop"_a, "limits"_a);
  nb::class_<LoadRangesResource>(module, "LoadRangesResource")
      .def(
          "__init__",
          [](LoadRangesResource* self, const GivenLoads& kinds,
             const std::vector<bool>& must_go_out) {
            new (self) LoadRangesResource(load_ranges(kinds), must_go_out);
          },
          "kinds"_a, "must_go_out"_a);
  module.attr("MOST_LOAD_RANGES") = LoadRangesResource::kMostKinds;
  nb::class_<FurtherLoadsResource>(module, "FurtherLoadsResource")
      .def(
          "__init__",
          [](FurtherLoadsResource* self, const GivenLoads& kinds) {
            new (self) FurtherLoadsResource(load_ranges(kinds));
          },
          "kinds"_a);
  nb::class_<Shift>(module, "Shift")
      .def("__init__", make_shift, "start"_a, "end"_a, "table"_a, "multiplier"_a, "earliest"_a,
           "latest"_a, "max_duration"_a, "breaks"_a);
  nb::class_<TimeResource>(module, "TimeResource")
      .def("__init__", make_time, "travel"_a, "service"_a, "windows"_a, "shifts"_a, "horizon"_a);
}

// The number of each stop's list of salesmen, and those lists.
using Holders = std::pair<std::vector<int>, std::vector<std::vector<int>>>;

Territories territories_of(Holders holders, std::size_t salesmen) {
  return {with_depot(std::move(holders.first)), std::move(holders.second),
          static_cast<int>(salesmen)};
}

void make_rules(Rules* self, const std::vector<std::tuple<int, int, double>>& salesmen,
                Figures service, Figures skip_costs, Holders territories, Figures fixed_costs,
                Figures move_costs, Holders owners, std::vector<Resources::Any> resources) {
  Rules rules;
  for (const auto& [start, end, factor] : salesmen) rules.salesmen.push_back({start, end, factor});
  rules.service = with_depot(std::move(service));
  rules.skip_costs = with_depot(std::move(skip_costs), kForbidden);
  rules.territories = territories_of(std::move(territories), salesmen.size());
  rules.charges = Charges(std::move(fixed_costs), with_depot(std::move(move_costs)),
                          territories_of(std::move(owners), salesmen.size()));
  for (Resources::Any& resource : resources) rules.resources.put(std::move(resource));
  new (self) Rules(std::move(rules));
}

}  // namespace
}  // namespace lexitour

void bind_rules(nb::module_& module) {
  lexitour::bind_resources(module);
  nb::class_<lexitour::Rules>(module, "Rules")
      .def("__init__", lexitour::make_rules, "salesmen"_a, "service"_a, "skip_costs"_a,
           "territories"_a, "fixed_costs"_a, "move_costs"_a, "owners"_a, "resources"_a);
}
