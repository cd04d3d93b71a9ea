// Keeps an assignment optimal while legs are forbidden and fixed, with one shortest augmenting path
// for each change. It works on the sparse graph of the legs whose reduced cost is below the gap.
//
// Each city, and each further copy of the depot, has a row for leaving it and a column for entering
// it. Costs are reduced by the duals of the root assignment, so none is negative.
#pragma once

#include <cstdint>
#include <vector>

#include "bounds/assignment_bound.hpp"

namespace lexitour::bounds {

struct Matching {
  std::vector<int> arc_of;  // by row
  std::vector<int> row_of;  // by column
  std::vector<Cost> duals;  // by column; a row's dual is such that its assigned arc is tight
  Cost value = 0;
};

class IncrementalAssignment {
 public:
  // Builds the graph of the legs whose reduced cost is below the gap, and writes the root
  // assignment to `first`. Returns false if there are too many legs for this method to be of use.
  bool load(const Instance& instance, const AssignmentBound& assignment, Cost gap, Matching& first,
            Work& work);

  [[nodiscard]] int column_of(const Matching& matching, int row) const {
    return arcs_[matching.arc_of[row]].column;
  }

  // These apply to the leg that is assigned to the row. All copies of the depot count as one city.
  void set_dropped(const Matching& matching, int row, bool dropped) {
    dropped_[arcs_[matching.arc_of[row]].leg] = dropped ? 1 : 0;
  }
  void set_fixed(const Matching& matching, int row, bool fixed) {
    distances_[column_of(matching, row)] = fixed ? kFixed : kForbidden;
  }
  [[nodiscard]] bool is_fixed(int column) const { return distances_[column] == kFixed; }

  // Returns how much the value rises when the row's forbidden leg is replaced, or `limit` if it
  // rises by that much or more.
  Cost find_augmenting_path(const Matching& matching, int row, Cost limit, Work& work);

  // Augments along the last path found, whose length must have been below its limit.
  void augment(Matching& matching) const;

 private:
  static constexpr Cost kFixed = -kForbidden;  // a distance that no path can improve on

  struct Arc {
    int column;
    int leg;
    Cost reduced_cost;
  };
  struct Link {
    int row;
    int arc;
  };
  struct Settled {
    int column;
    Cost distance;
  };

  void add_row(const Instance& instance, const AssignmentBound& assignment, int row, Cost gap);
  void scan_row(const Matching& matching, int row, Cost distance, Work& work);

  std::vector<Arc> arcs_;
  std::vector<int> first_arc_;  // of each row
  std::vector<std::uint8_t> dropped_;

  // The state of Dijkstra's algorithm for the last path, from a row to that row's former column.
  int target_ = 0;
  Cost length_ = 0;
  std::vector<Cost> distances_;
  std::vector<Link> links_;
  std::vector<int> frontier_;
  std::vector<Settled> settled_;
};

}  // namespace lexitour::bounds
