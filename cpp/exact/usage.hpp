// A running mean of recent walks: an estimate of the fractional plan that the bound stands for.
// It guides cuts and branching, and no proof depends on it.
#pragma once

#include <algorithm>
#include <span>
#include <vector>

#include "exact/graph.hpp"
#include "exact/relaxation.hpp"

namespace lexitour::exact {

class Usage {
 public:
  explicit Usage(const Graph& graph)
      : graph_(&graph),
        first_visit_(graph.sheet_size()),
        first_option_(first_visit_ + static_cast<std::size_t>(graph.layers) * graph.cities),
        sums_(first_option_ + first_visit_ * graph.instance->facilities()) {}

  void clear() {
    std::ranges::fill(sums_, 0);
    total_ = 0;
  }

  // The new walks get this share of the mean. They are weighted up, so that no sum is touched
  // twice.
  void blend(std::span<const Letter> letters, double share) {
    if (total_ > kLargestTotal) {
      for (double& sum : sums_) sum = sum > 1 ? sum / total_ : 0;
      total_ = 1;
    }
    const double weight = total_ == 0 ? 1 : total_ * share / (1 - share);
    total_ += weight;
    const bool by_facility = first_option_ < sums_.size();
    for (const Letter& letter : letters) {
      const int cell = graph_->cell(letter.from, letter.to);
      sums_[cell] += weight;
      sums_[visit_at(letter.layer, letter.from)] += weight;
      if (by_facility) sums_[option_at(letter.facility, cell)] += weight;
    }
  }

  [[nodiscard]] double leg(int from, int to) const {
    return sums_[graph_->cell(from, to)] / total_;
  }
  [[nodiscard]] double visit(int layer, int city) const {
    return sums_[visit_at(layer, city)] / total_;
  }
  [[nodiscard]] double option(int facility, int from, int to) const {
    return sums_[option_at(facility, graph_->cell(from, to))] / total_;
  }

 private:
  static constexpr double kLargestTotal = 1e100;

  [[nodiscard]] std::size_t visit_at(std::size_t layer, int city) const {
    return first_visit_ + layer * graph_->cities + city;
  }
  [[nodiscard]] std::size_t option_at(std::size_t facility, int cell) const {
    return first_option_ + facility * graph_->sheet_size() + cell;
  }

  const Graph* graph_;
  std::size_t first_visit_;
  std::size_t first_option_;
  std::vector<double> sums_;
  double total_ = 0;
};

}  // namespace lexitour::exact
