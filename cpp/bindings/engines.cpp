#include <nanobind/nanobind.h>
#include <nanobind/ndarray.h>
#include <nanobind/stl/array.h>
#include <nanobind/stl/optional.h>
#include <nanobind/stl/pair.h>
#include <nanobind/stl/shared_ptr.h>
#include <nanobind/stl/string.h>
#include <nanobind/stl/string_view.h>
#include <nanobind/stl/tuple.h>
#include <nanobind/stl/variant.h>
#include <nanobind/stl/vector.h>

#include <algorithm>
#include <memory>
#include <optional>
#include <stdexcept>
#include <string>
#include <tuple>
#include <utility>
#include <variant>

#include "lagrangian/random_layer.hpp"
#include "solver/engines.hpp"

namespace nb = nanobind;

namespace lexitour {
namespace {

using Tables = nb::ndarray<const Cost, nb::ndim<3>, nb::c_contig, nb::device::cpu>;
using Points = nb::ndarray<const double, nb::shape<-1, 3>, nb::c_contig, nb::device::cpu>;
using Costs = std::variant<std::shared_ptr<Space>, Tables>;
using Lists = std::vector<std::vector<int>>;
using Team = std::vector<std::pair<int, int>>;

lagrangian::Kernel kernel_called(std::string_view name) {
  const std::vector<lagrangian::Kernel> kernels = lagrangian::available_kernels();
  const auto kernel = std::ranges::find(kernels, name, &lagrangian::Kernel::name);
  if (kernel == kernels.end()) throw std::invalid_argument("no such kernel on this processor");
  return *kernel;
}

CostKind cost_kind(const std::optional<std::string>& by) {
  if (!by) return CostKind::kShared;
  if (by == "salesman") return CostKind::kSalesman;
  if (by == "leg") return CostKind::kLeg;
  if (by == "facility") return CostKind::kFacility;
  throw std::invalid_argument("no such kind of cost");
}

decltype(solver::Input::costs) cost_source(Costs costs) {
  if (auto* space = std::get_if<std::shared_ptr<Space>>(&costs)) return std::move(*space);
  auto tables = std::make_shared<Tables>(std::get<Tables>(std::move(costs)));
  return solver::CostTables{.cells = {tables->data(), tables->size()},
                            .count = static_cast<int>(tables->shape(0)),
                            .places = static_cast<int>(tables->shape(1)),
                            .owner = tables};
}

void bind_core(nb::module_& module) {
  using solver::Engines;
  const auto unlocked = nb::call_guard<nb::gil_scoped_release>();
  nb::class_<Engines>(module, "Engines")
      .def(
          "__init__",
          [](Engines* self, Costs costs, const std::optional<std::string>& by, Team team,
             std::vector<int> facility_limits, bool longest, std::optional<Cost> route_cap,
             std::uint64_t seed, std::string_view kernel, std::optional<Rules> rules,
             bool shortcuts, bool all_bounds) {
            new (self) Engines({.costs = cost_source(std::move(costs)),
                                .by = cost_kind(by),
                                .objective = longest ? Objective::kLongest : Objective::kTotal,
                                .stop_ranges = std::move(team),
                                .facility_limits = std::move(facility_limits),
                                .rules = std::move(rules).value_or(Rules()),
                                .route_cap = route_cap},
                               seed, {kernel_called(kernel), shortcuts}, all_bounds);
          },
          nb::arg("costs"), nb::arg("by").none(), nb::arg("team"), nb::arg("facility_limits"),
          nb::arg("longest"), nb::arg("route_cap").none(), nb::arg("seed"), nb::arg("kernel"),
          nb::arg("rules").none() = nb::none(), nb::arg("shortcuts") = true,
          nb::arg("all_bounds") = true)
      .def_prop_ro("can_prove", [](Engines& self) { return self.prover().can_prove(); })
      .def_prop_ro("can_dive", [](Engines& self) { return self.prover().can_dive(); })
      .def(
          "prove", [](Engines& self, Work work) { self.prover().advance(work, true); }, unlocked)
      .def(
          "raise_bounds", [](Engines& self, Work work) { self.prover().advance(work, false); },
          unlocked)
      .def(
          "strengthen", [](Engines& self, Work work) { return self.prover().strengthen(work); },
          unlocked)
      .def_prop_ro("can_strengthen", [](Engines& self) { return self.prover().can_strengthen(); })
      .def_prop_ro("strong_bound", [](Engines& self) { return self.prover().strong_bound(); })
      .def(
          "search_nodes", [](Engines& self, Work work) { return self.prover().search_nodes(work); },
          unlocked)
      .def_prop_ro("layered_proof", [](Engines& self) { return self.prover().layered_proof(); })
      .def_prop_rw(
          "assignment_proof_bound",
          [](Engines& self) { return self.prover().assignment_proof_bound(); },
          [](Engines& self, Cost bound) { self.prover().resume_assignment_proof(bound); })
      .def(
          "dive", [](Engines& self, Work work) { return self.prover().dive(work); }, unlocked)
      .def(
          "anneal", [](Engines& self, Work work) { self.annealing().advance(work); }, unlocked)
      .def("start_helpers", &Engines::start_helpers, nb::arg("count"), nb::arg("work").none(),
           unlocked)
      .def(
          "stop_helpers", [](Engines& self) { self.annealing().stop_helpers(); }, unlocked)
      .def("expect",
           [](Engines& self, double now, double left) { self.annealing().expect(now, left); })
      .def("adopt", [](Engines& self, Cost bound) { self.prover().adopt(bound); })
      .def_prop_ro("flat_instance", [](Engines& self) { return self.prover().flat_instance(); })
      .def_prop_ro("ceiling", [](Engines& self) { return self.prover().ceiling(); })
      .def_prop_ro("proof_bound", [](Engines& self) { return self.prover().proof_bound(); })
      .def("offer",
           [](Engines& self, Lists routes, Lists facilities) {
             self.incumbent().offer({std::move(routes), std::move(facilities)});
           })
      .def("offer_trimmed", &Engines::offer_trimmed, unlocked)
      .def_prop_ro("plan",
                   [](Engines& self) -> std::optional<std::pair<Lists, Lists>> {
                     const std::optional<Plan>& plan = self.incumbent().plan();
                     if (!plan) return std::nullopt;
                     return std::pair(plan->routes, plan->facilities);
                   })
      .def_prop_ro("cost", [](Engines& self) { return self.incumbent().cost(); })
      .def_prop_ro("longest", [](Engines& self) { return self.incumbent().longest(); })
      .def_prop_ro("improvements", [](Engines& self) { return self.incumbent().improvements(); })
      .def_prop_ro("bound", [](Engines& self) { return self.prover().bound(); })
      .def_prop_ro("floor",
                   [](const Engines& self) {
                     return self.instance().cheapest * self.instance().most_legs();
                   })
      .def_prop_ro("settled", [](Engines& self) { return self.prover().settled(); })
      .def_prop_ro("exhausted", [](Engines& self) { return self.prover().exhausted(); });
}

void bind_layered_proof(nb::module_& module) {
  using lagrangian::LayeredProof;
  nb::class_<LayeredProof>(module, "LayeredProof")
      .def("hold", &LayeredProof::hold)
      .def("raise_bound", &LayeredProof::raise_bound)
      .def("next_cutoff",
           [](LayeredProof& self, Cost upper_bound, Work work_elsewhere) {
             return self.schedule().next(self.bound(), upper_bound, self.work() + work_elsewhere);
           })
      .def_prop_rw(
          "rise", [](LayeredProof& self) { return self.schedule().rise(); },
          [](LayeredProof& self, double rise) { self.schedule() = bounds::CutoffSchedule(rise); })
      .def_prop_ro("nodes", &LayeredProof::open_nodes)
      .def_prop_ro("cutoff", &LayeredProof::cutoff)
      .def_prop_ro("bound", &LayeredProof::bound)
      .def_prop_ro("closed_bound", &LayeredProof::closed_bound);
}

void bind_space(nb::module_& module) {
  nb::class_<Space>(module, "Space")
      .def("__init__",
           [](Space* self, const Points& given, std::string_view metric,
              const std::vector<int>& bases, int legs) {
             std::vector<Point> points;
             points.reserve(given.shape(0));
             for (std::size_t at = 0; at < given.shape(0); ++at) {
               points.push_back({given(at, 0), given(at, 1), given(at, 2)});
             }
             new (self) Space(points, metric, bases, legs);
           })
      .def("cost",
           [](const Space& self, int from, int to) {
             return self.ruler().between(self.points().at(from), self.points().at(to));
           })
      .def_prop_ro("origins", &Space::origins)
      .def_prop_ro("dearest", [](const Space& self) { return self.ruler().dearest(); })
      .def_prop_ro("exponent", [](const Space& self) { return self.ruler().exponent(); });
}

void bind_kernels(nb::module_& module) {
  module.def("kernel_names", [] {
    std::vector<std::string_view> names;
    for (const lagrangian::Kernel& kernel : lagrangian::available_kernels())
      names.push_back(kernel.name);
    return names;
  });
  module.def("time_kernel", [](std::string_view name, int cities, double share, int repeats) {
    return lagrangian::RandomLayer(cities, share, 0).seconds(kernel_called(name), repeats);
  });
  module.def("kernel_labels", [](std::string_view name, int cities, double share, int seed) {
    return lagrangian::RandomLayer(cities, share, seed).labels(kernel_called(name));
  });
}

}  // namespace
}  // namespace lexitour

void bind_engines(nb::module_& module) {
  module.attr("FORBIDDEN") = lexitour::kForbidden;
  module.attr("LARGEST_SUM") = lexitour::kLargestSum;
  module.attr("OPEN") = lexitour::kOpen;
  module.attr("UNBOUNDED") = lexitour::kUnbounded;
  lexitour::bind_space(module);
  lexitour::bind_layered_proof(module);
  lexitour::bind_core(module);
  lexitour::bind_kernels(module);
}
