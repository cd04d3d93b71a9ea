#include <nanobind/nanobind.h>

void bind_engines(nanobind::module_& module);
void bind_figures(nanobind::module_& module);
void bind_flat_instance(nanobind::module_& module);
void bind_pricing(nanobind::module_& module);
void bind_subset_rows(nanobind::module_& module);
void bind_paper(nanobind::module_& module);
void bind_rules(nanobind::module_& module);
void bind_subsets(nanobind::module_& module);
void bind_testing(nanobind::module_& module);
void bind_bounds(nanobind::module_& module);

NB_MODULE(_core, module) {
  module.doc() = "Lexitour's compiled loops. Private.";
  // A Dask worker, or a thread that is still solving, rightly holds objects when Python ends.
  nanobind::set_leak_warnings(false);
#ifdef NDEBUG
  module.attr("SELF_CHECKS") = false;
#else
  module.attr("SELF_CHECKS") = true;
#endif
  bind_rules(module);
  bind_engines(module);
  bind_figures(module);
  bind_flat_instance(module);
  bind_pricing(module);
  bind_subset_rows(module);
  bind_paper(module);
  bind_subsets(module);
  bind_testing(module);
  bind_bounds(module);
}
