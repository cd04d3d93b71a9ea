// The volume algorithm's estimate of a fractional primal solution: a running average of the recent
// solutions of the relaxation. It guides separation and branching. No bound depends on it.
#pragma once

#include <algorithm>
#include <span>
#include <vector>

#include "lagrangian/graph.hpp"
#include "lagrangian/relaxation.hpp"

namespace lexitour::lagrangian {

class PrimalEstimate {
 public:
  explicit PrimalEstimate(const Graph& graph)
      : graph_(&graph),
        first_visit_(graph.matrix_size()),
        first_option_(first_visit_ + static_cast<std::size_t>(graph.layers) * graph.cities),
        sums_(first_option_ + first_visit_ * graph.instance->facilities()) {}

  void clear() {
    std::ranges::fill(sums_, 0);
    total_ = 0;
  }

  // Gives the new solution this share of the average. It gets a growing weight, which saves scaling
  // down all the old sums.
  void blend(std::span<const Arc> arcs, double share) {
    if (total_ > kLargestTotal) {
      for (double& sum : sums_) sum = sum > 1 ? sum / total_ : 0;
      total_ = 1;
    }
    const double weight = total_ == 0 ? 1 : total_ * share / (1 - share);
    total_ += weight;
    const bool by_facility = first_option_ < sums_.size();
    for (const Arc& arc : arcs) {
      const int cell = graph_->cell(arc.from, arc.to);
      sums_[cell] += weight;
      sums_[visit_at(arc.layer, arc.from)] += weight;
      if (by_facility) sums_[option_at(arc.facility, cell)] += weight;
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
    return first_option_ + facility * graph_->matrix_size() + cell;
  }

  const Graph* graph_;
  std::size_t first_visit_;
  std::size_t first_option_;
  std::vector<double> sums_;
  double total_ = 0;
};

}  // namespace lexitour::lagrangian
