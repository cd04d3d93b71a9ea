// Checks the subset-row cuts that Python gives, and counts them on the master LP's routes.
#include <nanobind/nanobind.h>
#include <nanobind/stl/optional.h>
#include <nanobind/stl/tuple.h>
#include <nanobind/stl/vector.h>

#include <algorithm>
#include <span>
#include <utility>

#include "bindings/pricing_input.hpp"
#include "model/require.hpp"

namespace lexitour::pricing {

std::vector<SubsetRow> subset_rows_of(const GivenSubsetRows& given, std::size_t cities) {
  const auto is_stop = [&](int city) { return city > kDepot && std::cmp_less(city, cities); };
  const auto is_pair = [&](int pair) {
    return is_stop(pair / static_cast<int>(cities)) && is_stop(pair % static_cast<int>(cities));
  };
  std::vector<SubsetRow> cuts;
  cuts.reserve(given.size());
  for (const auto& [members, memory, dual] : given) {
    SubsetRow& cut = cuts.emplace_back(SubsetRow{members, std::nullopt, dual});
    require(std::ranges::all_of(members, is_stop) && dual >= 0, "a subset-row cut does not fit");
    if (!memory) continue;
    const std::span pairs(memory->data(), memory->size());
    require(std::ranges::all_of(pairs, is_pair), "a cut's memory does not fit");
    cut.memory.emplace(pairs.begin(), pairs.end());
  }
  return cuts;
}

namespace {

// Calls `action` for each stop of each path with the path's number, a first cut, and the cuts from
// that one on that get a second visit there.
template <class Action>
void for_each_visit(const Given<std::int16_t, 2>& paths, std::span<const SubsetRow> cuts,
                    int cities, Action action) {
  const std::span cells(paths.data(), paths.size());
  require(std::ranges::all_of(cells, [&](int city) { return 0 <= city && city < cities; }),
          "no such city");
  for (std::size_t first = 0; first < cuts.size(); first += CutSet::kSize) {
    const std::size_t count = std::min<std::size_t>(CutSet::kSize, cuts.size() - first);
    const SubsetRows some(cuts.subspan(first, count), cities);
    for (std::size_t at = 0; at < paths.shape(0); ++at) {
      const auto path = cells.subspan(at * paths.shape(1), paths.shape(1));
      CutSet half_counted;
      for (std::size_t to = 1; to < path.size() && path[to] != kDepot; ++to) {
        action(at, first, some.visit(path[to - 1], path[to], half_counted));
      }
    }
  }
}

// Adds to each route's total the reduced costs of its legs, and the duals of its subset-row cuts.
void add_reduced_costs(const Given<std::int16_t, 2>& paths, const Given<Cost, 2>& reduced_costs,
                       const GivenSubsetRows& given, const Filled<Cost, 1>& totals) {
  const std::size_t cities = reduced_costs.shape(0);
  const std::vector<SubsetRow> cuts = subset_rows_of(given, cities);
  require(totals.size() == paths.shape(0) && reduced_costs.shape(1) == cities,
          "the routes do not fit");
  const auto sums = totals.view();
  for_each_visit(paths, cuts, static_cast<int>(cities),
                 [&](std::size_t at, std::size_t first, CutSet counted) {
                   counted.for_each([&](int cut) { sums(at) += cuts[first + cut].dual; });
                 });
  const auto cells = paths.view();
  const auto costs = reduced_costs.view();
  for (std::size_t at = 0; at < totals.size(); ++at) {
    for (std::size_t to = 1; to < paths.shape(1); ++to) {
      sums(at) += costs(cells(at, to - 1), cells(at, to));
      if (cells(at, to) == kDepot) break;
    }
  }
}

// `counts` is cuts x paths.
void count_second_visits(const Given<std::int16_t, 2>& paths, int cities,
                         const GivenSubsetRows& given, const Filled<std::int16_t, 2>& counts) {
  require(counts.shape(0) == given.size() && counts.shape(1) == paths.shape(0),
          "the counts do not fit");
  for_each_visit(paths, subset_rows_of(given, cities), cities,
                 [&](std::size_t at, std::size_t first, CutSet counted) {
                   counted.for_each([&](int cut) { ++counts(first + cut, at); });
                 });
}

}  // namespace
}  // namespace lexitour::pricing

void bind_subset_rows(nanobind::module_& module) {
  module.def("add_reduced_costs", lexitour::pricing::add_reduced_costs);
  module.def("count_second_visits", lexitour::pricing::count_second_visits);
}
