#include "exact/rematcher.hpp"

#include <algorithm>
#include <utility>

namespace lexitour::exact {
namespace {

constexpr std::size_t kMostArcs = 1 << 21;

}  // namespace

bool Rematcher::load(const Instance& instance, const AssignmentBound& assignment, Cost gap,
                     Matching& first, Work& work) {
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

void Rematcher::add_row(const Instance& instance, const AssignmentBound& assignment, int row,
                        Cost gap) {
  const int size = instance.most_legs();
  if (row >= instance.cities) {
    // Equal rows have equal prices in an optimal assignment.
    for (int arc = 0; arc < first_arc_[1]; ++arc) arcs_.push_back(arcs_[arc]);
  } else {
    for (int to = 0; to < instance.cities; ++to) {
      const Cost regret = assignment.solution().regret(row, to);
      if (regret >= gap) continue;
      const int leg = static_cast<int>(arcs_.size());
      arcs_.push_back({to, leg, regret});
      for (int copy = instance.cities; to == kDepot && copy < size; ++copy) {
        arcs_.push_back({copy, leg, regret});
      }
    }
  }
  first_arc_.push_back(static_cast<int>(arcs_.size()));
}

Cost Rematcher::detour(const Matching& matching, int row, Cost limit, Work& work) {
  target_ = column_of(matching, row);
  length_ = limit;
  settled_.clear();
  reach_from(matching, row, 0, work);
  for (Cost distance = 0; !border_.empty();) {
    // Ties are common, and nothing is nearer than a tie with the last column.
    auto nearest = border_.end() - 1;
    if (distances_[*nearest] > distance) {
      nearest =
          std::ranges::min_element(border_, {}, [&](int column) { return distances_[column]; });
      work += std::ssize(border_);
    }
    const int column = *nearest;
    distance = distances_[column];
    if (distance >= length_) break;
    *nearest = border_.back();
    border_.pop_back();
    settled_.push_back({column, distance});
    reach_from(matching, matching.row_of[column], distance, work);
  }
  for (const int column : border_) distances_[column] = kForbidden;
  for (const Settled& settled : settled_) distances_[settled.column] = kForbidden;
  border_.clear();
  return length_;
}

void Rematcher::reach_from(const Matching& matching, int row, Cost distance, Work& work) {
  const Arc& own = arcs_[matching.arc_of[row]];
  const Cost start = distance - (own.regret - matching.prices[own.column]);
  const int end = first_arc_[row + 1];
  for (int at = first_arc_[row]; at < end; ++at) {
    const auto [column, leg, regret] = arcs_[at];
    const Cost through = start + regret - matching.prices[column];
    if (through >= std::min(length_, distances_[column]) || dropped_[leg] != 0) continue;
    links_[column] = {row, at};
    if (column == target_) {
      length_ = through;
      continue;
    }
    if (distances_[column] == kForbidden) border_.push_back(column);
    distances_[column] = through;
  }
  work += 40 + 6 * Work{end - first_arc_[row]};
}

void Rematcher::take_detour(Matching& matching) const {
  matching.value += length_;
  for (const auto [column, distance] : settled_) matching.prices[column] -= length_ - distance;
  int column = target_;
  do {
    const auto [row, arc] = links_[column];
    matching.row_of[column] = row;
    column = arcs_[std::exchange(matching.arc_of[row], arc)].column;
  } while (column != target_);
}

}  // namespace lexitour::exact
