#include <nanobind/nanobind.h>

void bind_exact(nanobind::module_& module);
void bind_figures(nanobind::module_& module);
void bind_lp(nanobind::module_& module);
void bind_paper(nanobind::module_& module);

NB_MODULE(_core, module) {
  module.doc() = "Lexitour's compiled loops. Private.";
  // A Dask worker, or a thread that is still solving, rightly holds objects when Python ends.
  nanobind::set_leak_warnings(false);
  bind_exact(module);
  bind_figures(module);
  bind_lp(module);
  bind_paper(module);
}
