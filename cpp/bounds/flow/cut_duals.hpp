// The duals of the cuts in whole numbers, in the form that charges the legs inside a set.
//
// Why it is valid: each visited city has two legs, so a cut on crossings limits the legs among its
// cities. For all routes together, those are at most the number of cities less the vehicles. For
// one commodity, they are at most its stops in the set other than the anchor. Each such leg pays
// twice the cut's dual, and as much is given back for each that is allowed.
#pragma once

#include <vector>

#include "bounds/flow/duals.hpp"

namespace lexitour::bounds::flow {

class CutDuals {
 public:
  explicit CutDuals(int cities) : cuts_of_(cities), sums_(cities), refunds_(cities) {}

  // It leaves the cut out if that would take the sum at a city above `most`.
  void add(const Cut& cut, Cost dual, Cost most);

  [[nodiscard]] Cost of_leg(int from, int to) const;
  [[nodiscard]] Cost sum_at(int city) const { return sums_[city]; }
  // What is given back for a stop, and for any plan.
  [[nodiscard]] Cost refund(int city) const { return refunds_[city]; }
  [[nodiscard]] Cost fixed_refund() const { return fixed_refund_; }

 private:
  std::vector<Cost> duals_;
  std::vector<std::vector<int>> cuts_of_;  // by city, in rising order
  std::vector<Cost> sums_;
  std::vector<Cost> refunds_;
  Cost fixed_refund_ = 0;
};

}  // namespace lexitour::bounds::flow
