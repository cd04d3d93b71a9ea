// The forms in which branch-and-price hands its arrays and its subset-row cuts to the core.
#pragma once

#include <nanobind/ndarray.h>

#include <cstddef>
#include <cstdint>
#include <optional>
#include <tuple>
#include <vector>

#include "pricing/subset_rows.hpp"

namespace lexitour::pricing {

template <class Cell, std::size_t kAxes>
using Given =
    nanobind::ndarray<const Cell, nanobind::ndim<kAxes>, nanobind::c_contig, nanobind::device::cpu>;
template <class Cell, std::size_t kAxes>
using Filled =
    nanobind::ndarray<Cell, nanobind::ndim<kAxes>, nanobind::c_contig, nanobind::device::cpu>;

// Each is its members, its memory and its dual.
using GivenSubsetRows =
    std::vector<std::tuple<std::vector<int>, std::optional<Given<std::int32_t, 1>>, Cost>>;

std::vector<SubsetRow> subset_rows_of(const GivenSubsetRows& given, std::size_t cities);

}  // namespace lexitour::pricing
