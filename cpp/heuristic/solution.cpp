#include "heuristic/solution.hpp"

#include <algorithm>
#include <cassert>
#include <cmath>
#include <ranges>

namespace lexitour::heuristic {

Solution::Solution(const Instance& instance, const ArcCosts& arc_costs)
    : instance_(&instance),
      resources_(&instance.rules.resources),
      arc_costs_(&arc_costs),
      nodes_(instance.cities + instance.salesmen()),
      totals_(instance.salesmen()),
      indexed_(instance.salesmen()),
      ranks_(instance.cities),
      keeps_segments_(instance.by != CostKind::kLeg || !resources_->read_costs<OrderDependent>()),
      is_relaxed_(resources_->is_relaxed()) {
  if (!resources_->in_use<OrderDependent>()) return;
  heads_.resize(instance.cities);
  tails_.resize(instance.cities);
  for (int salesman = 0; salesman < instance.salesmen(); ++salesman) {
    heads_.push_back({resources_->at_start<OrderDependent>(salesman), true});
    tails_.push_back({resources_->at_end<OrderDependent>(salesman), true});
  }
}

const IndexedRoute& Solution::indexed(int salesman, Work& work) {
  IndexedRoute& route = indexed_[salesman];
  if (!route.stale) return route;
  const int legs = totals_[salesman].stops + 1;
  const bool by_leg = instance_->by == CostKind::kLeg;
  route.cities.resize(legs + 1);
  route.forwards.resize(legs + 1);
  route.backwards.resize(instance_->symmetric ? 0 : legs + 1);
  for (int leg = 0, node = depot_of(salesman); leg < legs; ++leg, node = next(node)) {
    const int from = route.cities[leg];
    const int to = route.cities[leg + 1] = city_of(next(node));
    ranks_[to] = leg + 1;
    route.forwards[leg + 1] =
        route.forwards[leg] + (by_leg ? (*arc_costs_)(salesman, leg, from, to) : leg_after(node));
    if (instance_->symmetric) continue;
    route.backwards[leg + 1] = route.backwards[leg] + (*arc_costs_)(salesman, leg, to, from);
  }
  if (resources_->in_use<Additive>()) {
    route.sums.resize(legs + 1);
    for (int rank = 1; rank <= legs; ++rank) {
      route.sums[rank] = route.sums[rank - 1] + resources_->at_stop(route.cities[rank]);
    }
  }
  if (const Charges& charges = instance_->rules.charges; charges.owners().in_use()) {
    route.move_costs.resize(legs + 1);
    for (int rank = 1; rank <= legs; ++rank) {
      route.move_costs[rank] =
          route.move_costs[rank - 1] + charges.moved(salesman, route.cities[rank]);
    }
  }
  assert(std::abs(totals_[salesman].cost - route.forwards.back()) <= arc_costs_->rounding_noise());
  // This also clears what rounding has added to the running sum.
  totals_[salesman].cost = route.forwards.back();
  route.stale = false;
  work += 3 * Work{legs};
  return route;
}

void Solution::set_routes(const Routes& routes) {
  std::ranges::fill(nodes_, Node());
  for (int city = 1; city < instance_->cities && depends_on_order(); ++city) {
    heads_[city].is_valid = tails_[city].is_valid = false;
  }
  for (int salesman = 0; salesman < instance_->salesmen(); ++salesman) {
    set_route(salesman, routes[salesman]);
  }
  skip_sum_ = 0;
  for (int city = 1; city < instance_->cities; ++city) {
    if (!visits(city) && instance_->rules.may_skip(city))
      skip_sum_ += instance_->rules.skip_costs[city];
  }
  kept_skip_sum_ = skip_sum_;
}

void Solution::set_route(int salesman, std::span<const int> stops) {
  RouteTotals totals{0, static_cast<int>(stops.size())};
  const bool by_leg = instance_->by == CostKind::kLeg;
  const int depot = depot_of(salesman);
  ArcCosts::Table arc_costs = arc_costs_->table(salesman, 0);
  int from = depot;
  int here = kDepot;
  const auto go = [&](int to, int there) {
    nodes_[from].next = to;
    nodes_[from].salesman = salesman;
    totals.cost += nodes_[from].leg = here == there ? 0 : arc_costs.between(here, there);
    nodes_[to].previous = std::exchange(from, to);
    here = there;
  };
  for (int leg = 0; const int city : stops) {
    go(city, city);
    if (by_leg) arc_costs = arc_costs_->table(salesman, ++leg);
  }
  go(depot, kDepot);
  if (resources_->in_use<Additive>()) {
    for (const int city : stops) totals.sums = totals.sums + resources_->at_stop(city);
  }
  if (depends_on_order()) {
    for (const int city : stops) heads_[city].is_valid = tails_[city].is_valid = false;
    totals.order_excess = order_excess(previous(depot), kDepot, depot);
  }
  totals.charges = instance_->rules.charges.of_route(salesman, stops);
  totals_[salesman] = totals;
  if (is_relaxed_) judge_whole(salesman);
  indexed_[salesman].stale = true;
  changed_.push_back(salesman);
}

void Solution::copy_links(std::vector<int>& links) const {
  links.resize(nodes_.size());
  std::ranges::transform(nodes_, links.begin(), &Node::next);
}

Routes Solution::routes(std::span<const int> links) const {
  Routes routes(instance_->salesmen());
  for (int salesman = 0; salesman < instance_->salesmen(); ++salesman) {
    const int depot = depot_of(salesman);
    for (int node = links[depot]; node != depot; node = links[node])
      routes[salesman].push_back(node);
  }
  return routes;
}

void Solution::remove(int city) {
  const Node node = nodes_[city];
  if (depends_on_order()) {
    invalidate_heads(city);
    invalidate_tails(city);
  }
  RouteTotals& totals = edited_totals(node.salesman);
  totals.cost -= leg_after(node.previous) + node.leg;
  edited(city).salesman = kNoRoute;
  link(node.salesman, node.previous, node.next);
  totals.cost += leg_after(node.previous);
  --totals.stops;
  if (resources_->in_use<Additive>()) totals.sums = totals.sums - resources_->at_stop(city);
  if (const Charges& charges = instance_->rules.charges; charges.in_use()) {
    totals.charges -= charges.of_stop(node.salesman, city, totals.stops);
  }
  if (depends_on_order()) totals.order_excess = order_excess(node.previous, kDepot, node.next);
  if (instance_->rules.may_skip(city)) skip_sum_ += instance_->rules.skip_costs[city];
}

void Solution::insert(int city, int after) {
  const Node node = nodes_[after];
  RouteTotals& totals = edited_totals(node.salesman);
  if (depends_on_order()) {
    totals.order_excess = order_excess(after, city, node.next);
    invalidate_heads(node.next);
    invalidate_tails(after);
  }
  link(node.salesman, after, city);
  link(node.salesman, city, node.next);
  nodes_[city].salesman = node.salesman;
  totals.cost += leg_after(after) + leg_after(city) - node.leg;
  if (const Charges& charges = instance_->rules.charges; charges.in_use()) {
    totals.charges += charges.of_stop(node.salesman, city, totals.stops);
  }
  ++totals.stops;
  if (resources_->in_use<Additive>()) totals.sums = totals.sums + resources_->at_stop(city);
  if (instance_->rules.may_skip(city)) skip_sum_ -= instance_->rules.skip_costs[city];
}

void Solution::reprice_changes(Work& work) {
  for (const Change& change : changes_) {
    RouteTotals& totals = totals_[change.salesman];
    totals.cost = walked_cost(change.salesman);
    work += 4 * Work{totals.stops};
  }
}

void Solution::keep() {
  for (const Change& change : changes_) {
    indexed_[change.salesman].stale = true;
    changed_.push_back(change.salesman);
  }
  kept_skip_sum_ = skip_sum_;
  journal_.clear();
  changes_.clear();
}

void Solution::undo() {
  for (const auto& [at, node] : std::views::reverse(journal_)) nodes_[at] = node;
  if (depends_on_order()) {
    for (const auto& [at, node] : journal_) {
      if (visits(at)) {
        invalidate_heads(at);
        invalidate_tails(at);
      } else {
        heads_[at].is_valid = tails_[at].is_valid = false;
      }
    }
  }
  for (const Change& change : changes_) totals_[change.salesman] = change.before;
  skip_sum_ = kept_skip_sum_;
  journal_.clear();
  changes_.clear();
}

Solution::Node& Solution::edited(int node) {
  journal_.emplace_back(node, nodes_[node]);
  return nodes_[node];
}

void Solution::link(int salesman, int from, int to) {
  edited(to).previous = from;
  Node& node = edited(from);
  node.next = to;
  node.leg = (*arc_costs_)(salesman, 0, city_of(from), city_of(to));
}

RouteTotals& Solution::edited_totals(int salesman) {
  if (std::ranges::count(changes_, salesman, &Change::salesman) == 0) {
    changes_.push_back({salesman, totals_[salesman]});
  }
  return totals_[salesman];
}

double Solution::walked_cost(int salesman) const {
  double cost = 0;
  int node = depot_of(salesman);
  for (int leg = 0; leg <= totals_[salesman].stops; ++leg, node = next(node)) {
    cost += (*arc_costs_)(salesman, leg, city_of(node), city_of(next(node)));
  }
  return cost;
}

}  // namespace lexitour::heuristic
