#include "bounds/assignment_search/incremental_assignment.hpp"

#include <algorithm>
#include <utility>

namespace lexitour::bounds {
namespace {

constexpr std::size_t kMostArcs = 1 << 21;

}  // namespace

bool IncrementalAssignment::load(const Instance& instance, const AssignmentBound& assignment,
                                 Cost gap, Matching& first, Work& work) {
  const int size = instance.most_legs();
  arcs_.clear();
  first_arc_.assign(1, 0);
  for (int row = 0; row < size; ++row) {
    add_row(instance, assignment, row, gap);
    if (arcs_.size() > kMostArcs) return false;
  }
  dropped_.assign(arcs_.size(), 0);
  distances_.assign(size, kForbidden);
  links_.resize(size);

  first = {std::vector<int>(size), std::vector<int>(size, -1), std::vector<Cost>(size),
           assignment.bound()};
  for (int row = 0; row < size; ++row) {
    const int city = assignment.solution().column_of(row);
    int arc = first_arc_[row];
    while (instance.city_at(arcs_[arc].column) != city || first.row_of[arcs_[arc].column] >= 0) {
      ++arc;
    }
    first.arc_of[row] = arc;
    first.row_of[arcs_[arc].column] = row;
  }
  work += Work{size} * instance.cities + 10 * std::ssize(arcs_);
  return true;
}

void IncrementalAssignment::add_row(const Instance& instance, const AssignmentBound& assignment,
                                    int row, Cost gap) {
  const int size = instance.most_legs();
  if (row >= instance.cities) {
    // The copies of the depot have equal rows, and so equal duals in an optimal assignment.
    for (int arc = 0; arc < first_arc_[1]; ++arc) arcs_.push_back(arcs_[arc]);
  } else {
    for (int to = 0; to < instance.cities; ++to) {
      const Cost reduced_cost = assignment.solution().regret(row, to);
      if (reduced_cost >= gap) continue;
      const int leg = static_cast<int>(arcs_.size());
      arcs_.push_back({to, leg, reduced_cost});
      for (int copy = instance.cities; to == kDepot && copy < size; ++copy) {
        arcs_.push_back({copy, leg, reduced_cost});
      }
    }
  }
  first_arc_.push_back(static_cast<int>(arcs_.size()));
}

Cost IncrementalAssignment::find_augmenting_path(const Matching& matching, int row, Cost limit,
                                                 Work& work) {
  target_ = column_of(matching, row);
  length_ = limit;
  settled_.clear();
  scan_row(matching, row, 0, work);
  for (Cost distance = 0; !frontier_.empty();) {
    // Ties are common, and a column that ties with the last one settled is a nearest one.
    auto nearest = frontier_.end() - 1;
    if (distances_[*nearest] > distance) {
      nearest =
          std::ranges::min_element(frontier_, {}, [&](int column) { return distances_[column]; });
      work += std::ssize(frontier_);
    }
    const int column = *nearest;
    distance = distances_[column];
    if (distance >= length_) break;
    *nearest = frontier_.back();
    frontier_.pop_back();
    settled_.push_back({column, distance});
    scan_row(matching, matching.row_of[column], distance, work);
  }
  for (const int column : frontier_) distances_[column] = kForbidden;
  for (const Settled& settled : settled_) distances_[settled.column] = kForbidden;
  frontier_.clear();
  return length_;
}

void IncrementalAssignment::scan_row(const Matching& matching, int row, Cost distance, Work& work) {
  const Arc& own = arcs_[matching.arc_of[row]];
  const Cost start = distance - (own.reduced_cost - matching.duals[own.column]);
  const int end = first_arc_[row + 1];
  for (int at = first_arc_[row]; at < end; ++at) {
    const auto [column, leg, reduced_cost] = arcs_[at];
    const Cost through = start + reduced_cost - matching.duals[column];
    if (through >= std::min(length_, distances_[column]) || dropped_[leg] != 0) continue;
    links_[column] = {row, at};
    if (column == target_) {
      length_ = through;
      continue;
    }
    if (distances_[column] == kForbidden) frontier_.push_back(column);
    distances_[column] = through;
  }
  work += 40 + 6 * Work{end - first_arc_[row]};
}

void IncrementalAssignment::augment(Matching& matching) const {
  matching.value += length_;
  for (const auto [column, distance] : settled_) matching.duals[column] -= length_ - distance;
  int column = target_;
  do {
    const auto [row, arc] = links_[column];
    matching.row_of[column] = row;
    column = arcs_[std::exchange(matching.arc_of[row], arc)].column;
  } while (column != target_);
}

}  // namespace lexitour::bounds
