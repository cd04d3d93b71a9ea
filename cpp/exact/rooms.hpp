// Counts the routes that a growing set of stops needs, by their number or by their demands.
//
// Why it is valid: it takes k routes to make stops that the k - 1 roomiest salesmen cannot. Cities
// that may be left out take no room.
#pragma once

#include <algorithm>
#include <functional>
#include <vector>

#include "model/instance.hpp"

namespace lexitour::exact {

class Rooms {
 public:
  struct Count {
    int routes = 0;
    Cost free = 0;
  };

  Rooms(const Instance& instance, bool by_load) : rules_(&instance.rules), by_load_(by_load) {
    for (int salesman = 0; salesman < instance.salesmen(); ++salesman) {
      const int most = instance.team[salesman].most;
      if (most > 0) rooms_.push_back(by_load ? rules_->terms[salesman].capacity : most);
    }
    std::ranges::sort(rooms_, std::greater());
    Count all;
    for (int city = 1; city < instance.cities; ++city) add(all, city);
    needed_for_all_ = all.routes;
  }

  // Of the two, the one that needs more routes.
  static Rooms tightest(const Instance& instance) {
    Rooms by_stops(instance, false);
    if (!instance.rules.has_loads()) return by_stops;
    return std::ranges::max(by_stops, Rooms(instance, true), {}, &Rooms::needed_for_all);
  }

  [[nodiscard]] int needed_for_all() const { return needed_for_all_; }

  // Returns how many further routes the stop calls for.
  int add(Count& count, int city) const {
    const int before = count.routes;
    count.free -= need(city);
    while (count.free < 0 && count.routes < std::ssize(rooms_))
      count.free += rooms_[count.routes++];
    return count.routes - before;
  }

  // Of the room in the last route counted, what the stop takes.
  [[nodiscard]] double share(const Count& count, int city) const {
    if (count.routes == 0) return 0;
    return static_cast<double>(need(city)) /
           static_cast<double>(std::max(Cost{1}, rooms_[count.routes - 1]));
  }

 private:
  [[nodiscard]] Cost need(int city) const {
    if (rules_->may_skip(city)) return 0;
    return by_load_ ? rules_->demand(city) : 1;
  }

  const Rules* rules_;
  bool by_load_;
  std::vector<Cost> rooms_;
  int needed_for_all_ = 0;
};

}  // namespace lexitour::exact
