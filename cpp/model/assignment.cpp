#include "model/assignment.hpp"

#include <algorithm>
#include <numeric>
#include <utility>

namespace lexitour {
namespace {
constexpr int kNone = -1;
}

Assignment::Assignment(std::vector<const Cost*> rows, std::vector<int> capacities)
    : rows_(std::move(rows)),
      room_(std::move(capacities)),
      column_duals_(room_.size()),
      column_of_(rows_.size(), kNone),
      first_row_(room_.size(), kNone),
      next_row_(rows_.size(), kNone),
      distances_(room_.size()),
      reached_by_(room_.size()),
      columns_(room_.size()) {
  row_duals_.reserve(rows_.size());
  for (const Cost* row : rows_) {
    const Cost cheapest = *std::min_element(row, row + room_.size());
    row_duals_.push_back(cheapest == kForbidden ? 0 : cheapest);
    value_ += row_duals_.back();
  }
  std::iota(columns_.begin(), columns_.end(), 0);
}

bool Assignment::place_row(Work& work) {
  std::ranges::fill(distances_, kForbidden);
  open_ = static_cast<int>(columns_.size());
  reach_from(placed_, 0);
  int column = take_nearest_column();
  work += 4 * Work{open_};
  for (; column != kNone && room_[column] == 0; column = take_nearest_column()) {
    for (int row = first_row_[column]; row != kNone; row = next_row_[row]) {
      reach_from(row, distances_[column]);
      work += 3 * Work{open_};
    }
  }
  if (column == kNone) return false;

  const Cost length = distances_[column];
  for (const int settled : std::span(columns_).subspan(open_)) {
    const Cost change = length - distances_[settled];
    column_duals_[settled] -= change;
    for (int row = first_row_[settled]; row != kNone; row = next_row_[row]) {
      row_duals_[row] += change;
    }
  }
  row_duals_[placed_++] += length;
  value_ += length;
  shift_rows_towards(column);
  return true;
}

void Assignment::reach_from(int row, Cost distance) {
  const Cost* costs = rows_[row];
  const Cost start = distance - row_duals_[row];
  for (const int column : std::span(columns_).first(open_)) {
    if (costs[column] == kForbidden) continue;
    const Cost through = start + costs[column] - column_duals_[column];
    if (through < distances_[column]) {
      distances_[column] = through;
      reached_by_[column] = row;
    }
  }
}

int Assignment::take_nearest_column() {
  int nearest = kNone;
  Cost least = kForbidden;
  for (int at = 0; at < open_; ++at) {
    const int column = columns_[at];
    // Among ties a column with room ends the path at once.
    if (distances_[column] < least ||
        (distances_[column] == least && nearest != kNone && room_[column] > 0)) {
      least = distances_[column];
      nearest = at;
    }
  }
  if (nearest == kNone) return kNone;
  std::swap(columns_[nearest], columns_[--open_]);
  return columns_[open_];
}

void Assignment::shift_rows_towards(int column) {
  --room_[column];
  while (column != kNone) {
    const int row = reached_by_[column];
    const int left = std::exchange(column_of_[row], column);
    if (left != kNone) {
      int* link = &first_row_[left];
      while (*link != row) link = &next_row_[*link];
      *link = next_row_[row];
    }
    next_row_[row] = std::exchange(first_row_[column], row);
    column = left;
  }
}

}  // namespace lexitour
