#include "heuristic/trimming.hpp"

#include <algorithm>
#include <utility>

#include "resources/route_walk.hpp"

namespace lexitour::heuristic {
namespace {

// Up to this length, each stop in turn is left out first, as one stop can crowd out several.
constexpr int kMostStopsTriedInTurn = 40;

class Head {
 public:
  Head(const Instance& instance, int salesman)
      : instance_(&instance), salesman_(salesman), walk_(instance.rules.resources, salesman) {}

  // These two return false if it cannot be done. The head is then of no further use.
  bool add(int city) { return stops_ < instance_->team[salesman_].most && go(city); }
  bool end() { return go(kDepot) && walk_.broken_rules() == 0; }

 private:
  bool go(int to) {
    const bool is_paid = to != kDepot || instance_->legs_of(salesman_, stops_) > stops_;
    const int table = instance_->table_of(salesman_, stops_++);
    const Cost cost = is_paid ? instance_->leg_cost(salesman_, table, walk_.here(), to) : 0;
    if (cost == kForbidden) return false;
    walk_.go(to, cost);
    return true;
  }

  const Instance* instance_;
  int salesman_;
  int stops_ = 0;
  RouteWalk<AllResources> walk_;
};

// Keeps each stop after which he can still go home.
std::vector<int> stops_that_fit(Head head, const std::vector<int>& route, int left_out) {
  std::vector<int> kept;
  for (const int city : route) {
    Head longer = head;
    if (city == left_out || !longer.add(city) || !Head(longer).end()) continue;
    head = std::move(longer);
    kept.push_back(city);
  }
  return kept;
}

}  // namespace

std::vector<int> trimmed(const Instance& instance, int salesman, const std::vector<int>& route) {
  const Head start(instance, salesman);
  Head whole = start;
  if (std::ranges::all_of(route, [&](int city) { return whole.add(city); }) && whole.end())
    return route;
  std::vector<int> best = stops_that_fit(start, route, kDepot);
  if (std::ssize(route) > kMostStopsTriedInTurn) return best;
  for (const int city : route) {
    if (best.size() + 1 >= route.size()) break;
    std::vector<int> other = stops_that_fit(start, route, city);
    if (other.size() > best.size()) best = std::move(other);
  }
  return best;
}

}  // namespace lexitour::heuristic
