#include "lp/sweep.hpp"

#include <algorithm>
#include <utility>

namespace lexitour::lp {
namespace {

constexpr Work kWorkBetweenPauses = 2'000'000;
constexpr std::size_t kMostLabels = 4'000'000;
constexpr std::size_t kMostLabelsInPlace = 20'000;
constexpr std::size_t kRoutesOfEachLength = 40;

void insert_in_order(std::vector<Label>& labels, const Label& label, std::size_t most) {
  labels.insert(std::ranges::upper_bound(labels, label.price, {}, &Label::price), label);
  if (labels.size() > most) labels.pop_back();
}

}  // namespace

Sweep::Sweep(const Network& network, Settings settings)
    : network_(&network),
      settings_(settings),
      is_rough_(settings.guide == nullptr),
      weighs_limits_(!is_rough_ && network.has_limits()),
      labels_(static_cast<std::size_t>(network.most_stops + 2) * network.cities) {
  if (settings.forwards) place(0, kDepot).emplace_back();
  for (int stops = 1; stops <= network.most_stops && !settings.forwards; ++stops) {
    if (network.rebates[stops] == kForbidden) continue;
    place(stops + 1, kDepot).emplace_back().price = -network.rebates[stops];
  }
}

Task Sweep::run() {
  const int legs = network_->most_stops + 1;
  Work work = 0;
  std::size_t count = 0;
  for (int step = 0; step < legs; ++step) {
    const int leg = settings_.forwards ? step : legs - 1 - step;
    const int layer = settings_.forwards ? leg + 1 : leg;
    least_costs_.assign(network_->cities, kUnbounded);
    for (int number = 0; number < std::ssize(network_->letters[leg]); ++number) {
      extend(leg, number, work);
      if (work > kWorkBetweenPauses) co_yield std::exchange(work, 0);
    }
    if (is_rough_) level_costs(layer);
    for (int city = 0; city < network_->cities; ++city) {
      count += labels(layer, city).size();
      if (count > kMostLabels || labels(layer, city).size() > kMostLabelsInPlace) co_return;
    }
  }
  complete_ = true;
  co_yield work;
}

void Sweep::extend(int leg, int number, Work& work) {
  const Network& network = *network_;
  const Letter& letter = network.letters[leg][number];
  const bool forwards = settings_.forwards;
  const int city = forwards ? letter.to : letter.from;
  const int layer = forwards ? leg + 1 : leg;
  const auto& sources = forwards ? labels(leg, letter.from) : labels(leg + 1, letter.to);
  Cost dearest = kUnbounded;
  work += 6;
  if (!is_rough_) {
    const auto& endings = settings_.guide->labels(layer, city);
    if (endings.empty()) return;
    dearest = settings_.threshold - endings.front().price - letter.price;
  }
  bool is_used = false;
  for (int parent = 0; parent < std::ssize(sources) && sources[parent].price < dearest; ++parent) {
    work += 12;
    if (sources[parent].memory[city]) continue;
    Label label = sources[parent];
    label.price += letter.price;
    label.cost += letter.cost;
    label.letter = number;
    label.parent = parent;
    if (!is_rough_ && !settings_.guide->can_end(layer, city, label, settings_.threshold, work))
      continue;
    is_used = true;
    if (city == kDepot) {
      if (forwards) insert_in_order(place(layer, city), label, kRoutesOfEachLength);
      continue;
    }
    label.memory &= settings_.neighbours[city];
    label.memory[city] = true;
    if (is_rough_) {
      least_costs_[city] = std::min(least_costs_[city], label.cost);
    } else {
      label.load += network.demands[city];
      label.price += network.trios.visit(city, label.open);
    }
    keep(place(layer, city), label, work);
  }
  if (is_used && !is_rough_) used_.push_back(letter.place);
}

bool Sweep::can_end(int layer, int city, const Label& walk, Cost threshold, Work& work) const {
  for (const Label& ending : labels(layer, city)) {
    work += 3;
    if (walk.price + ending.price >= threshold) return false;
    const Cost load = is_rough_ ? network_->demands[city] : ending.load;
    if ((walk.memory & ending.memory).none() && walk.cost + ending.cost <= network_->max_cost &&
        walk.load + load <= network_->capacity)
      return true;
  }
  return false;
}

bool Sweep::beats(const Label& one, const Label& other) const {
  if ((one.memory & ~other.memory).any()) return false;
  if (weighs_limits_ && ((one.cost > other.cost && network_->max_cost < kUnbounded) ||
                         (one.load > other.load && network_->capacity < kUnbounded)))
    return false;
  const Cost lead = other.price - one.price;
  return one.open.without(other.open).sum(network_->trios.fines.data(), lead) <= lead;
}

void Sweep::keep(std::vector<Label>& rivals, const Label& label, Work& work) const {
  const auto beam = static_cast<std::size_t>(settings_.beam);
  if (beam > 0 && rivals.size() == beam && rivals.back().price <= label.price) return;
  auto dearer = rivals.begin();
  for (; dearer != rivals.end() && dearer->price <= label.price; ++dearer) {
    work += 3;
    if (beats(*dearer, label)) return;
  }
  work += 20 + 5 * (rivals.end() - dearer);
  const auto at = dearer - rivals.begin();
  const auto is_beaten = [&](const Label& other) { return beats(label, other); };
  rivals.erase(std::remove_if(dearer, rivals.end(), is_beaten), rivals.end());
  rivals.insert(rivals.begin() + at, label);
  if (beam > 0 && rivals.size() > beam) rivals.pop_back();
}

// A rough label stands for walks of any cost, so it gets the least of them all.
void Sweep::level_costs(int layer) {
  for (int city = 1; city < network_->cities; ++city) {
    for (Label& label : place(layer, city)) label.cost = least_costs_[city];
  }
}

Route Sweep::route_of(int layer, const Label& label) const {
  Route route{label.price - network_->rebates[layer - 1], {}, {}};
  for (const Label* at = &label; layer > 0; --layer) {
    const Letter& letter = network_->letters[layer - 1][at->letter];
    route.facilities.push_back(letter.facility);
    if (layer > 1) route.stops.push_back(letter.from);
    at = &labels(layer - 1, letter.from)[at->parent];
  }
  std::ranges::reverse(route.stops);
  std::ranges::reverse(route.facilities);
  return route;
}

}  // namespace lexitour::lp
