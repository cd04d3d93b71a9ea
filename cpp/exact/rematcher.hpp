// Keeps an assignment optimal as its legs are dropped or fixed, on the few legs within a gap.
//
// There is a row (to leave) and a column (to enter) for each city, and for each further copy of the
// depot. Costs are regrets under the prices of the first assignment, so none is negative.
#pragma once

#include <cstdint>
#include <vector>

#include "exact/assignment_bound.hpp"

namespace lexitour::exact {

struct Matching {
  std::vector<int> arc_of;   // by row
  std::vector<int> row_of;   // by column
  std::vector<Cost> prices;  // by column; a row's price makes its own arc cost nothing
  Cost value = 0;
};

class Rematcher {
 public:
  // Takes in the legs whose regret is below the gap, and writes the first assignment in their
  // terms. Returns false if they are too many to be of use.
  bool load(const Instance& instance, const AssignmentBound& assignment, Cost gap, Matching& first,
            Work& work);

  [[nodiscard]] int column_of(const Matching& matching, int row) const {
    return arcs_[matching.arc_of[row]].column;
  }

  // These speak of the leg that a row has in the matching, between any copies of the depot.
  void set_dropped(const Matching& matching, int row, bool dropped) {
    dropped_[arcs_[matching.arc_of[row]].leg] = dropped ? 1 : 0;
  }
  void set_fixed(const Matching& matching, int row, bool fixed) {
    distances_[column_of(matching, row)] = fixed ? kFixed : kForbidden;
  }
  [[nodiscard]] bool is_fixed(int column) const { return distances_[column] == kFixed; }

  // What the value rises by without the row's dropped leg, or `limit` if it is that or more.
  Cost detour(const Matching& matching, int row, Cost limit, Work& work);

  // Takes the last detour, which must be below its limit.
  void take_detour(Matching& matching) const;

 private:
  static constexpr Cost kFixed = -kForbidden;  // as a distance, no path improves on it

  struct Arc {
    int column;
    int leg;
    Cost regret;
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
  void reach_from(const Matching& matching, int row, Cost distance, Work& work);

  std::vector<Arc> arcs_;
  std::vector<int> first_arc_;  // of each row
  std::vector<std::uint8_t> dropped_;

  // Of the last detour, a shortest path from its row to that row's old column.
  int target_ = 0;
  Cost length_ = 0;
  std::vector<Cost> distances_;
  std::vector<Link> links_;
  std::vector<int> border_;
  std::vector<Settled> settled_;
};

}  // namespace lexitour::exact
