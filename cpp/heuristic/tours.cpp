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
      loads_(instance.salesmen()),
      orders_(instance.salesmen()),
      ranks_(instance.cities) {}

const Order& Tours::order(int salesman, Work& work) {
  Order& order = orders_[salesman];
  if (!order.stale) return order;
  const int legs = loads_[salesman].stops + 1;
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
  assert(std::abs(loads_[salesman].cost - order.forwards.back()) <= fares_->rounding_noise());
  // This also clears what rounding has added to the running sum.
  loads_[salesman].cost = order.forwards.back();
  order.stale = false;
  work += 3 * Work{legs};
  return order;
}

void Tours::set_route(int salesman, std::span<const int> stops) {
  Load load{0, static_cast<int>(stops.size())};
  int from = depot_of(salesman);
  for (int leg = 0; leg <= load.stops; ++leg) {
    const int to = leg < load.stops ? stops[leg] : depot_of(salesman);
    nodes_[from].next = to;
    nodes_[from].salesman = salesman;
    load.cost += nodes_[from].leg = (*fares_)(salesman, leg, city_of(from), city_of(to));
    nodes_[to].previous = std::exchange(from, to);
  }
  loads_[salesman] = load;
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
  Load& load = edited_load(node.salesman);
  load.cost -= leg_after(node.previous) + node.leg;
  edited(city).salesman = kNoRoute;
  link(node.salesman, node.previous, node.next);
  load.cost += leg_after(node.previous);
  --load.stops;
}

void Tours::insert(int city, int after) {
  const Node node = nodes_[after];
  Load& load = edited_load(node.salesman);
  link(node.salesman, after, city);
  link(node.salesman, city, node.next);
  nodes_[city].salesman = node.salesman;
  load.cost += leg_after(after) + leg_after(city) - node.leg;
  ++load.stops;
}

void Tours::reprice_changes(Work& work) {
  for (const Change& change : changes_) {
    Load& load = loads_[change.salesman];
    load.cost = walked_cost(change.salesman);
    work += 4 * Work{load.stops};
  }
}

void Tours::keep() {
  for (const Change& change : changes_) {
    orders_[change.salesman].stale = true;
    news_.push_back(change.salesman);
  }
  journal_.clear();
  changes_.clear();
}

void Tours::undo() {
  for (const auto& [at, node] : std::views::reverse(journal_)) nodes_[at] = node;
  for (const Change& change : changes_) loads_[change.salesman] = change.before;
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

Load& Tours::edited_load(int salesman) {
  if (std::ranges::count(changes_, salesman, &Change::salesman) == 0) {
    changes_.push_back({salesman, loads_[salesman]});
  }
  return loads_[salesman];
}

double Tours::walked_cost(int salesman) const {
  double cost = 0;
  int node = depot_of(salesman);
  for (int leg = 0; leg <= loads_[salesman].stops; ++leg, node = next(node)) {
    cost += (*fares_)(salesman, leg, city_of(node), city_of(next(node)));
  }
  return cost;
}

}  // namespace lexitour::heuristic
