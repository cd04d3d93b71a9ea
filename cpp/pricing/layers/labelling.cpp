#include "pricing/layers/labelling.hpp"

#include <algorithm>
#include <utility>

namespace lexitour::pricing::layers {
namespace {

constexpr Work kWorkBetweenPauses = 2'000'000;
constexpr std::size_t kMostLabels = 4'000'000;
constexpr std::size_t kMostLabelsInBucket = 20'000;
constexpr std::size_t kRoutesOfEachLength = 40;

template <class Group>
void insert_in_order(std::vector<Label<Group>>& labels, const Label<Group>& label,
                     std::size_t most) {
  labels.insert(
      std::ranges::upper_bound(labels, label.reduced_cost, {}, &Label<Group>::reduced_cost), label);
  if (labels.size() > most) labels.pop_back();
}

}  // namespace

template <class Group>
Labelling<Group>::Labelling(const Network& network, Settings settings)
    : network_(&network),
      settings_(settings),
      is_relaxed_(settings.opposite == nullptr),
      compares_resources_(!is_relaxed_ && network.resources.in_use()),
      labels_(static_cast<std::size_t>(network.most_stops + 2) * network.cities) {
  if (settings.forwards) {
    bucket_at(0, kDepot).emplace_back().segments =
        network.resources.at_start<Group>(network.salesman);
  }
  for (int stops = 1; stops <= network.most_stops && !settings.forwards; ++stops) {
    if (network.convexity_duals[stops] == kForbidden) continue;
    Label<Group>& label = bucket_at(stops + 1, kDepot).emplace_back();
    label.reduced_cost = -network.convexity_duals[stops];
    label.segments = network.resources.at_end<Group>(network.salesman);
  }
}

template <class Group>
Task Labelling<Group>::run() {
  const int legs = network_->most_stops + 1;
  Work work = 0;
  std::size_t count = 0;
  for (int step = 0; step < legs; ++step) {
    const int leg = settings_.forwards ? step : legs - 1 - step;
    const int layer = settings_.forwards ? leg + 1 : leg;
    best_segments_.assign(network_->cities, std::nullopt);
    for (int index = 0; index < std::ssize(network_->arcs[leg]); ++index) {
      extend(leg, index, work);
      if (work > kWorkBetweenPauses) co_yield std::exchange(work, 0);
    }
    if (is_relaxed_) share_best_segments(layer);
    for (int city = 0; city < network_->cities; ++city) {
      count += labels(layer, city).size();
      if (count > kMostLabels || labels(layer, city).size() > kMostLabelsInBucket) co_return;
    }
  }
  complete_ = true;
  co_yield work;
}

template <class Group>
void Labelling<Group>::extend(int leg, int index, Work& work) {
  const Network& network = *network_;
  const Arc& arc = network.arcs[leg][index];
  const bool forwards = settings_.forwards;
  const auto [before, city] = forwards ? std::pair(arc.from, arc.to) : std::pair(arc.to, arc.from);
  const int layer = forwards ? leg + 1 : leg;
  const auto& sources = forwards ? labels(leg, arc.from) : labels(leg + 1, arc.to);
  Cost limit = kUnbounded;
  work += 6;
  if (!is_relaxed_) {
    const auto& completions = settings_.opposite->labels(layer, city);
    if (completions.empty()) return;
    limit = settings_.threshold - completions.front().reduced_cost - arc.reduced_cost;
  }
  bool survives = false;
  for (int parent = 0; parent < std::ssize(sources) && sources[parent].reduced_cost < limit;
       ++parent) {
    work += 12;
    if (sources[parent].memory[city]) continue;
    Label<Group> label = sources[parent];
    label.reduced_cost += arc.reduced_cost;
    label.arc = index;
    label.parent = parent;
    if (!is_relaxed_ &&
        !settings_.opposite->can_complete(layer, city, label, arc, settings_.threshold, work))
      continue;
    if (ends_below_least(city, label)) continue;
    survives = true;
    if (city == kDepot) {
      if (forwards) insert_in_order(bucket_at(layer, city), label, kRoutesOfEachLength);
      continue;
    }
    label.memory &= settings_.ng_sets[city];
    label.memory[city] = true;
    label.segments = forwards ? network.resources.append(label.segments, network.leg_of(arc))
                              : network.resources.prepend(network.leg_of(arc), label.segments);
    if (is_relaxed_) {
      auto& best = best_segments_[city];
      best = best ? network.resources.best_of(*best, label.segments) : label.segments;
    } else {
      label.reduced_cost += network.subset_rows.visit(before, city, label.half_counted)
                                .sum(network.subset_rows.duals());
    }
    insert_undominated(bucket_at(layer, city), label, work);
  }
  if (survives && !is_relaxed_) surviving_arcs_.push_back(arc.number);
}

// Only in an exact pass are a label's segments those of its own path.
template <class Group>
bool Labelling<Group>::ends_below_least(int city, const Label<Group>& label) const {
  return city == kDepot && settings_.forwards && compares_resources_ &&
         network_->resources.falls_short(network_->salesman, label.segments, true);
}

template <class Group>
bool Labelling<Group>::can_complete(int layer, int city, const Label<Group>& path, const Arc& arc,
                                    Cost threshold, Work& work) const {
  for (const Label<Group>& completion : labels(layer, city)) {
    work += 3;
    if (path.reduced_cost + completion.reduced_cost >= threshold) return false;
    if ((path.memory & completion.memory).any()) continue;
    const Label<Group>& head = settings_.forwards ? completion : path;
    const Label<Group>& tail = settings_.forwards ? path : completion;
    if (network_->resources.is_feasible(head.segments, network_->leg_of(arc), tail.segments)) {
      return true;
    }
  }
  return false;
}

// `one` must keep its advantage even if it pays for every cut that only it has half counted.
template <class Group>
bool Labelling<Group>::dominates(const Label<Group>& one, const Label<Group>& other) const {
  if ((one.memory & ~other.memory).any()) return false;
  if (compares_resources_ &&
      !network_->resources.dominates(network_->salesman, one.segments, other.segments)) {
    return false;
  }
  const Cost advantage = other.reduced_cost - one.reduced_cost;
  return one.half_counted.without(other.half_counted)
             .sum(network_->subset_rows.duals(), advantage) <= advantage;
}

template <class Group>
void Labelling<Group>::insert_undominated(std::vector<Label<Group>>& bucket,
                                          const Label<Group>& label, Work& work) const {
  const auto beam = static_cast<std::size_t>(settings_.beam);
  if (beam > 0 && bucket.size() == beam && bucket.back().reduced_cost <= label.reduced_cost) return;
  auto dearer = bucket.begin();
  for (; dearer != bucket.end() && dearer->reduced_cost <= label.reduced_cost; ++dearer) {
    work += 3;
    if (dominates(*dearer, label)) return;
  }
  work += 20 + 5 * (bucket.end() - dearer);
  const auto at = dearer - bucket.begin();
  const auto is_dominated = [&](const Label<Group>& other) { return dominates(label, other); };
  bucket.erase(std::remove_if(dearer, bucket.end(), is_dominated), bucket.end());
  bucket.insert(bucket.begin() + at, label);
  if (beam > 0 && bucket.size() > beam) bucket.pop_back();
}

// Dominance in a relaxed pass ignores resources, so a label may stand for a path with better
// segments than its own. Each label therefore gets the best of any path into its bucket.
template <class Group>
void Labelling<Group>::share_best_segments(int layer) {
  for (int city = 1; city < network_->cities; ++city) {
    const auto& best = best_segments_[city];
    if (!best) continue;
    for (Label<Group>& label : bucket_at(layer, city)) label.segments = *best;
  }
}

template <class Group>
Route Labelling<Group>::route_of(int layer, const Label<Group>& label) const {
  Route route{label.reduced_cost, {}, {}};
  for (const Label<Group>* at = &label; layer > 0; --layer) {
    const Arc& arc = network_->arcs[layer - 1][at->arc];
    route.facilities.push_back(arc.facility);
    if (layer > 1) route.stops.push_back(arc.from);
    at = &labels(layer - 1, arc.from)[at->parent];
  }
  std::ranges::reverse(route.stops);
  std::ranges::reverse(route.facilities);
  return route;
}

template class Labelling<OrderFree>;
template class Labelling<AllResources>;

}  // namespace lexitour::pricing::layers
