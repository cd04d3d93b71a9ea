// Follows one route leg by leg, to learn how far it breaks the rules of a group of resources.
#pragma once

#include <vector>

#include "resources/resources.hpp"

namespace lexitour {

template <class Group>
class RouteWalk {
 public:
  RouteWalk(const Resources& resources, int salesman)
      : resources_(&resources),
        salesman_(salesman),
        head_(resources.at_start<Group>(salesman)),
        is_relaxed_(resources.is_relaxed()) {}

  [[nodiscard]] int here() const { return here_; }

  // The leg to the depot ends the route. One who stays home takes only that.
  void go(int to, Cost cost) {
    const Leg leg{salesman_, here_, to, cost};
    here_ = to;
    if (to == kDepot) {
      excess_ = resources_->excess(head_, leg, resources_->at_end<Group>(salesman_));
      falls_short_ = resources_->falls_short(salesman_, head_, leg.from != kDepot);
      if (is_relaxed_) resources_->judge_whole(salesman_, stops_, excess_);
    } else {
      if (is_relaxed_) stops_.push_back(to);
      head_ = resources_->append(head_, leg);
    }
  }

  // These two speak of the route once it has ended.
  [[nodiscard]] const Resources::Amounts<Group>& excess() const { return excess_; }
  [[nodiscard]] int broken_rules() const {
    int count = falls_short_ ? 1 : 0;
    resources_->for_each<Group>([&](const auto& own) { count += figure_of(own, excess_) > 0; });
    return count;
  }

 private:
  const Resources* resources_;
  int salesman_;
  int here_ = kDepot;
  Resources::Segments<Group> head_;
  Resources::Amounts<Group> excess_;
  bool falls_short_ = false;
  bool is_relaxed_;
  std::vector<int> stops_;  // only if some resource must see them all
};

}  // namespace lexitour
