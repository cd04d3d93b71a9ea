#include <nanobind/nanobind.h>

NB_MODULE(_core, module) { module.doc() = "Lexitour's compiled loops. Private."; }
