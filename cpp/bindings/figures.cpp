// Turns the cells of a large table into numbers, several times faster than Python's `float`.
#include <nanobind/nanobind.h>
#include <nanobind/ndarray.h>
#include <nanobind/stl/string_view.h>

#include <algorithm>
#include <charconv>
#include <limits>
#include <memory>
#include <string_view>
#include <version>

namespace nb = nanobind;

namespace {

using Figures = nb::ndarray<double, nb::ndim<1>, nb::c_contig, nb::device::cpu>;

bool read_figure(std::string_view cell, double& figure) {
  figure = std::numeric_limits<double>::quiet_NaN();
  if (cell.empty()) return true;
#ifdef __cpp_lib_to_chars
  const char* const end = std::to_address(cell.end());
  const auto [stop, fault] = std::from_chars(std::to_address(cell.begin()), end, figure);
  return stop == end && fault == std::errc() && cell.back() != ')';
#else
  return false;
#endif
}

// Null characters part the cells, and an empty one is NaN. Returns false if any other is not a
// plain number, or if there is not one for each figure.
bool read_figures(std::string_view text, const Figures& figures) {
  std::size_t start = 0;
  for (std::size_t at = 0; at < figures.size(); ++at) {
    if (start > text.size()) return false;
    const std::size_t end = std::min(text.find('\0', start), text.size());
    if (!read_figure(text.substr(start, end - start), figures(at))) return false;
    start = end + 1;
  }
  return start > text.size();
}

}  // namespace

void bind_figures(nb::module_& module) { module.def("read_figures", read_figures); }
