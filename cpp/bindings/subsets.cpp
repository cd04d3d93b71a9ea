#include <nanobind/nanobind.h>

#include <cstddef>

#include "model/require.hpp"
#include "solver/engines.hpp"
#include "subsets/programme.hpp"

namespace nb = nanobind;

void bind_subsets(nb::module_& module) {
  using lexitour::solver::Engines;
  using lexitour::subsets::Programme;
  nb::class_<Programme>(module, "SubsetProgramme")
      .def_static("suits",
                  [](const Engines& engines) { return Programme::suits(engines.instance()); })
      .def_static(
          "estimated_work",
          [](const Engines& engines) { return Programme::estimated_work(engines.instance()); })
      .def_static("order_matters",
                  [](const Engines& engines) {
                    return lexitour::subsets::order_matters(engines.instance().rules.resources);
                  })
      .def(
          "__init__",
          [](Programme* self, Engines& engines, std::size_t most_bytes) {
            lexitour::require(Programme::suits(engines.instance()), "the problem does not suit");
            new (self) Programme(engines.instance(), engines.incumbent(), most_bytes);
          },
          nb::keep_alive<1, 2>())
      .def("advance", &Programme::advance, nb::call_guard<nb::gil_scoped_release>())
      .def_prop_ro("bound", &Programme::bound)
      .def_prop_ro("is_over", &Programme::is_over);
}
