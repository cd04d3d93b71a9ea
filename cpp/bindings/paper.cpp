#include <nanobind/nanobind.h>
#include <nanobind/ndarray.h>
#include <nanobind/stl/optional.h>
#include <nanobind/stl/pair.h>
#include <nanobind/stl/string.h>
#include <nanobind/stl/vector.h>

#include <cstddef>
#include <cstdint>
#include <optional>
#include <stdexcept>
#include <string>
#include <utility>
#include <vector>

#include "paper/rules.hpp"
#include "paper/search.hpp"
#include "paper/wide.hpp"

namespace nb = nanobind;
using namespace nb::literals;
using namespace lexitour::paper;

namespace {

// A row for each letter: the high and low halves of its cost, its origin, target and layer.
using LetterRows = nb::ndarray<const std::int64_t, nb::shape<-1, 5>, nb::device::cpu>;
using Halves = std::optional<std::pair<std::int64_t, std::int64_t>>;

std::optional<Wide> joined(const Halves& halves) {
  return halves ? std::optional(Wide{halves->first, halves->second}) : std::nullopt;
}

Halves split(const std::optional<Wide>& value) {
  return value ? Halves({value->high, value->low}) : std::nullopt;
}

int index_below(std::int64_t index, std::int64_t size) {
  if (index < 0 || index >= size) throw std::invalid_argument("a city or layer is out of range");
  return static_cast<int>(index);
}

Rules checked_rules(int cities, int depot, const std::optional<std::string>& by,
                    const std::vector<std::pair<int, int>>& stop_ranges,
                    const std::vector<int>& layer_limits) {
  Rules rules{cities, index_below(depot, cities), LayerRule::kAny, {}, layer_limits};
  if (by == "salesman") rules.layer_rule = LayerRule::kSalesman;
  if (by == "leg") rules.layer_rule = LayerRule::kLeg;
  if (stop_ranges.empty() || (by == "salesman" && layer_limits.size() != stop_ranges.size())) {
    throw std::invalid_argument("the team is empty, or does not match the layers");
  }
  for (const auto& [least, most] : stop_ranges) rules.stop_ranges.push_back({least, most});
  return rules;
}

std::vector<Letter> checked_letters(const LetterRows& rows, const Rules& rules) {
  std::vector<Letter> letters(rows.shape(0));
  for (std::size_t row = 0; row < letters.size(); ++row) {
    Letter& letter = letters[row];
    letter.cost = {rows(row, 0), rows(row, 1)};
    letter.origin = index_below(rows(row, 2), rules.cities);
    letter.target = index_below(rows(row, 3), rules.cities);
    if (letter.stays_home() && letter.origin != rules.depot) {
      throw std::invalid_argument("a letter leads from a stop to itself");
    }
    const int layers = letter.stays_home() ? rules.salesmen() : rules.layer_limits.size();
    letter.layer = index_below(rows(row, 4), layers);
  }
  return letters;
}

}  // namespace

void bind_paper(nb::module_& module) {
  nb::class_<Search>(module, "PaperSearch")
      .def(
          "__init__",
          [](Search* self, const LetterRows& letters, int cities, int depot,
             const std::optional<std::string>& by,
             const std::vector<std::pair<int, int>>& stop_ranges,
             const std::vector<int>& layer_limits, bool longest, const Halves& trial_value,
             const Halves& route_cutoff) {
            const Rules rules = checked_rules(cities, depot, by, stop_ranges, layer_limits);
            const Goal goal{longest, joined(trial_value), joined(route_cutoff)};
            new (self) Search(checked_letters(letters, rules), rules, goal);
          },
          "letters"_a, "cities"_a, "depot"_a, "by"_a.none(), "stop_ranges"_a, "layer_limits"_a,
          "longest"_a, "trial_value"_a.none(), "route_cutoff"_a.none())
      .def("advance", &Search::advance, "words"_a, nb::call_guard<nb::gil_scoped_release>())
      .def_prop_ro("word", &Search::word)
      .def_prop_ro("best_word", &Search::best_word)
      .def_prop_ro("trial_value", [](const Search& search) { return split(search.trial_value()); });
}
