// A lower bound on the number of vehicles that a growing set of stops needs, judged by the number
// of stops or by a packing of the resources. It is the right-hand side of the cuts of Laporte and
// Nobert (1983), for a mixed fleet.
//
// Why it is valid: if the k - 1 largest vehicles together cannot hold the set, then it needs at
// least k vehicles. Cities that may be skipped count for nothing.
#pragma once

#include <algorithm>
#include <functional>
#include <vector>

#include "model/instance.hpp"

namespace lexitour::bounds {

class FewestVehicles {
 public:
  struct Count {
    int routes = 0;
    Cost free = 0;
  };

  // Without a packing, it counts stops.
  FewestVehicles(const Instance& instance, const Packing* packing)
      : rules_(&instance.rules), packing_(packing) {
    for (int salesman = 0; salesman < instance.salesmen(); ++salesman) {
      const int most = instance.team[salesman].most;
      if (most > 0) limits_.push_back(packing != nullptr ? packing->rooms[salesman] : most);
    }
    std::ranges::sort(limits_, std::greater());
    Count all;
    for (int city = 1; city < instance.cities; ++city) add(all, city);
    needed_for_all_ = all.routes;
  }

  // By stops, and by each packing.
  static std::vector<FewestVehicles> all(const Instance& instance) {
    std::vector<FewestVehicles> ways{{instance, nullptr}};
    for (const Packing& packing : instance.packings) ways.emplace_back(instance, &packing);
    return ways;
  }
  // Whichever of those needs the most vehicles for all cities together.
  static FewestVehicles tightest(const Instance& instance) {
    return std::ranges::max(all(instance), {}, &FewestVehicles::needed_for_all);
  }

  [[nodiscard]] const Packing* packing() const { return packing_; }
  [[nodiscard]] int needed_for_all() const { return needed_for_all_; }

  // Adds a stop to the set, and returns how many more vehicles the set needs because of it.
  int add(Count& count, int city) const {
    const int before = count.routes;
    count.free -= need(city);
    while (count.free < 0 && count.routes < std::ssize(limits_))
      count.free += limits_[count.routes++];
    return count.routes - before;
  }

  // The fraction of the last vehicle counted that this stop fills.
  [[nodiscard]] double share(const Count& count, int city) const {
    if (count.routes == 0) return 0;
    return static_cast<double>(need(city)) /
           static_cast<double>(std::max(Cost{1}, limits_[count.routes - 1]));
  }

 private:
  [[nodiscard]] Cost need(int city) const {
    if (rules_->may_skip(city)) return 0;
    return packing_ != nullptr ? packing_->sizes[city] : 1;
  }

  const Rules* rules_;
  const Packing* packing_;
  std::vector<Cost> limits_;
  int needed_for_all_ = 0;
};

}  // namespace lexitour::bounds
