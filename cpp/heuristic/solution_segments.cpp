// The part of a solution that keeps the segments of the resources that depend on order.
//
// A change only marks the segments that it spoils. They are renewed as far as a later move asks,
// which is seldom far from the change.
#include "heuristic/solution.hpp"
#include "resources/route_walk.hpp"

namespace lexitour::heuristic {
namespace {

constexpr Work kWorkPerLeg = 5;

}  // namespace

// Segments stay in registers only if all their arithmetic is inlined.
[[gnu::flatten]] OrderExcess Solution::order_excess(int from, int via, int to) {
  if (!keeps_segments_) return walked_excess(from, via, to);
  const int salesman = salesman_of(from);
  OrderSegments before = head(from);
  int last = city_of(from);
  if (via != kDepot) {
    before = resources_->append(before, arc_costs_->leg(salesman, 0, last, via));
    last = via;
  }
  segment_work_ += 2 * kWorkPerLeg;
  return resources_->excess(before, arc_costs_->leg(salesman, 0, last, city_of(to)), tail(to));
}

void Solution::judge_changes() {
  if (!is_relaxed_) return;
  for (const Change& change : changes_) judge_whole(change.salesman);
}

void Solution::judge_whole(int salesman) {
  stops_.clear();
  const int depot = depot_of(salesman);
  for (int node = next(depot); node != depot; node = next(node)) stops_.push_back(node);
  resources_->judge_whole(salesman, stops_, totals_[salesman].order_excess);
  segment_work_ += 50 + 4 * kWorkPerLeg * std::ssize(stops_);
}

[[gnu::noinline]] OrderExcess Solution::walked_excess(int from, int via, int to) {
  const int salesman = salesman_of(from);
  RouteWalk<OrderDependent> walk(*resources_, salesman);
  int legs = 0;
  const auto go = [&](int city) {
    walk.go(city, arc_costs_->leg(salesman, legs++, walk.here(), city).cost);
  };
  int node = depot_of(salesman);
  do {
    if (node == from && via != kDepot) go(via);
    node = node == from ? to : next(node);
    go(city_of(node));
  } while (node != depot_of(salesman));
  segment_work_ += kWorkPerLeg * legs;
  return walk.excess();
}

[[gnu::noinline, gnu::flatten]] const OrderSegments& Solution::renewed_head(int node) {
  const int salesman = salesman_of(node);
  int at = previous(node);
  while (!heads_[at].is_valid) at = previous(at);
  for (; at != node; at = next(at), segment_work_ += kWorkPerLeg) {
    const Leg leg = arc_costs_->leg(salesman, 0, city_of(at), next(at));
    heads_[leg.to] = {resources_->append(heads_[at].segments, leg), true};
  }
  return heads_[node].segments;
}

[[gnu::noinline, gnu::flatten]] const OrderSegments& Solution::renewed_tail(int node) {
  const int salesman = salesman_of(node);
  int at = next(node);
  while (!tails_[at].is_valid) at = next(at);
  for (; at != node; at = previous(at), segment_work_ += kWorkPerLeg) {
    const Leg leg = arc_costs_->leg(salesman, 0, previous(at), city_of(at));
    tails_[leg.from] = {resources_->prepend(leg, tails_[at].segments), true};
  }
  return tails_[node].segments;
}

// A depot's own segments are always valid.
void Solution::invalidate_heads(int first) {
  for (int at = first; at < instance_->cities && heads_[at].is_valid; at = next(at)) {
    heads_[at].is_valid = false;
  }
}

void Solution::invalidate_tails(int last) {
  for (int at = last; at < instance_->cities && tails_[at].is_valid; at = previous(at)) {
    tails_[at].is_valid = false;
  }
}

}  // namespace lexitour::heuristic
