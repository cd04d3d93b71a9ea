#include "heuristic/tours.hpp"

#include <algorithm>
#include <cassert>
#include <cmath>
#include <ranges>

namespace lexitour::heuristic {

Tours::Tours(const Instance& instance, const Fares& fares)
    : instance_(&instance),
      fares_(&fares),
      nodes_(instance.cities + instance.salesmen()),
      workloads_(instance.salesmen()),
      orders_(instance.salesmen()),
      ranks_(instance.cities) {}

const Order& Tours::order(int salesman, Work& work) {
  Order& order = orders_[salesman];
  if (!order.stale) return order;
  const int legs = workloads_[salesman].stops + 1;
  const bool by_leg = instance_->by == CostKind::kLeg;
  order.cities.resize(legs + 1);
  order.forwards.resize(legs + 1);
  order.backwards.resize(instance_->symmetric ? 0 : legs + 1);
  for (int leg = 0, node = depot_of(salesman); leg < legs; ++leg, node = next(node)) {
    const int from = order.cities[leg];
    const int to = order.cities[leg + 1] = city_of(next(node));
    ranks_[to] = leg + 1;
    order.forwards[leg + 1] =
        order.forwards[leg] + (by_leg ? (*fares_)(salesman, leg, from, to) : leg_after(node));
    if (instance_->symmetric) continue;
    order.backwards[leg + 1] = order.backwards[leg] + (*fares_)(salesman, leg, to, from);
  }
  if (const Rules& rules = instance_->rules; rules.has_loads()) {
    order.loads.resize(legs + 1);
    for (int rank = 1; rank <= legs; ++rank) {
      order.loads[rank] = order.loads[rank - 1] + rules.demands[order.cities[rank]];
    }
  }
  assert(std::abs(workloads_[salesman].cost - order.forwards.back()) <= fares_->rounding_noise());
  // This also clears what rounding has added to the running sum.
  workloads_[salesman].cost = order.forwards.back();
  order.stale = false;
  work += 3 * Work{legs};
  return order;
}

void Tours::set_routes(const Routes& routes) {
  std::ranges::fill(nodes_, Node());
  for (int salesman = 0; salesman < instance_->salesmen(); ++salesman) {
    set_route(salesman, routes[salesman]);
  }
  skip_sum_ = 0;
  for (int city = 1; city < instance_->cities; ++city) {
    if (!visits(city)) skip_sum_ += instance_->rules.skip_costs[city];
  }
  kept_skip_sum_ = skip_sum_;
}

void Tours::set_route(int salesman, std::span<const int> stops) {
  Workload workload{0, static_cast<int>(stops.size())};
  const bool by_leg = instance_->by == CostKind::kLeg;
  const int depot = depot_of(salesman);
  Fares::Table fares = fares_->table(salesman, 0);
  int from = depot;
  int here = kDepot;
  const auto go = [&](int to, int there) {
    nodes_[from].next = to;
    nodes_[from].salesman = salesman;
    workload.cost += nodes_[from].leg = here == there ? 0 : fares.between(here, there);
    nodes_[to].previous = std::exchange(from, to);
    here = there;
  };
  for (int leg = 0; const int city : stops) {
    go(city, city);
    if (by_leg) fares = fares_->table(salesman, ++leg);
  }
  go(depot, kDepot);
  if (const Rules& rules = instance_->rules; rules.has_loads()) {
    for (const int city : stops) workload.load += rules.demands[city];
  }
  workloads_[salesman] = workload;
  orders_[salesman].stale = true;
  news_.push_back(salesman);
}

void Tours::copy_links(std::vector<int>& links) const {
  links.resize(nodes_.size());
  std::ranges::transform(nodes_, links.begin(), &Node::next);
}

Routes Tours::routes(std::span<const int> links) const {
  Routes routes(instance_->salesmen());
  for (int salesman = 0; salesman < instance_->salesmen(); ++salesman) {
    const int depot = depot_of(salesman);
    for (int node = links[depot]; node != depot; node = links[node])
      routes[salesman].push_back(node);
  }
  return routes;
}

void Tours::remove(int city) {
  const Node node = nodes_[city];
  Workload& workload = edited_workload(node.salesman);
  workload.cost -= leg_after(node.previous) + node.leg;
  edited(city).salesman = kNoRoute;
  link(node.salesman, node.previous, node.next);
  workload.cost += leg_after(node.previous);
  --workload.stops;
  workload.load -= instance_->rules.demand(city);
  if (instance_->rules.may_skip(city)) skip_sum_ += instance_->rules.skip_costs[city];
}

void Tours::insert(int city, int after) {
  const Node node = nodes_[after];
  Workload& workload = edited_workload(node.salesman);
  link(node.salesman, after, city);
  link(node.salesman, city, node.next);
  nodes_[city].salesman = node.salesman;
  workload.cost += leg_after(after) + leg_after(city) - node.leg;
  ++workload.stops;
  workload.load += instance_->rules.demand(city);
  if (instance_->rules.may_skip(city)) skip_sum_ -= instance_->rules.skip_costs[city];
}

void Tours::reprice_changes(Work& work) {
  for (const Change& change : changes_) {
    Workload& workload = workloads_[change.salesman];
    workload.cost = walked_cost(change.salesman);
    work += 4 * Work{workload.stops};
  }
}

void Tours::keep() {
  for (const Change& change : changes_) {
    orders_[change.salesman].stale = true;
    news_.push_back(change.salesman);
  }
  kept_skip_sum_ = skip_sum_;
  journal_.clear();
  changes_.clear();
}

void Tours::undo() {
  for (const auto& [at, node] : std::views::reverse(journal_)) nodes_[at] = node;
  for (const Change& change : changes_) workloads_[change.salesman] = change.before;
  skip_sum_ = kept_skip_sum_;
  journal_.clear();
  changes_.clear();
}

Tours::Node& Tours::edited(int node) {
  journal_.emplace_back(node, nodes_[node]);
  return nodes_[node];
}

void Tours::link(int salesman, int from, int to) {
  edited(to).previous = from;
  Node& node = edited(from);
  node.next = to;
  node.leg = (*fares_)(salesman, 0, city_of(from), city_of(to));
}

Workload& Tours::edited_workload(int salesman) {
  if (std::ranges::count(changes_, salesman, &Change::salesman) == 0) {
    changes_.push_back({salesman, workloads_[salesman]});
  }
  return workloads_[salesman];
}

double Tours::walked_cost(int salesman) const {
  double cost = 0;
  int node = depot_of(salesman);
  for (int leg = 0; leg <= workloads_[salesman].stops; ++leg, node = next(node)) {
    cost += (*fares_)(salesman, leg, city_of(node), city_of(next(node)));
  }
  return cost;
}

}  // namespace lexitour::heuristic
