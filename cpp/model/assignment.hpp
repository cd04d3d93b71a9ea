// The assignment problem with column limits, by shortest augmenting paths.
//
// At all times row_dual + column_dual <= cost in every cell, and no column dual is positive.
// So value() is a lower bound from the start, and the optimum once every row is placed.
#pragma once

#include <cstdint>
#include <vector>

#include "model/instance.hpp"

namespace lexitour {

class Assignment {
 public:
  // Each row points at one cost a column, which may be kForbidden. The rows must outlive this.
  Assignment(std::vector<const Cost*> rows, std::vector<int> capacities);

  // Places one more row. Returns false if that proves that the rows cannot all be placed.
  bool place_row(Work& work);

  [[nodiscard]] bool complete() const { return placed_ == std::ssize(rows_); }
  [[nodiscard]] Cost value() const { return value_; }
  [[nodiscard]] int column_of(int row) const { return column_of_[row]; }
  [[nodiscard]] Cost row_dual(int row) const { return row_duals_[row]; }
  [[nodiscard]] Cost column_dual(int column) const { return column_duals_[column]; }
  [[nodiscard]] Cost regret(int row, int column) const {
    const Cost cost = rows_[row][column];
    return cost == kForbidden ? kForbidden : cost - row_duals_[row] - column_duals_[column];
  }

 private:
  void reach_from(int row, Cost distance);
  [[nodiscard]] int take_nearest_column();
  void shift_rows_towards(int column);

  std::vector<const Cost*> rows_;
  std::vector<int> room_;
  std::vector<Cost> row_duals_;
  std::vector<Cost> column_duals_;
  std::vector<int> column_of_;
  std::vector<int> first_row_;  // of each column, with next_row_ chaining the others
  std::vector<int> next_row_;
  int placed_ = 0;
  Cost value_ = 0;

  std::vector<Cost> distances_;
  std::vector<int> reached_by_;
  std::vector<int> columns_;  // the first open_ of them are not settled yet
  int open_ = 0;
};

}  // namespace lexitour
