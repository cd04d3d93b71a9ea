#include "subsets/route_graph.hpp"

#include <algorithm>
#include <array>
#include <optional>
#include <utility>

namespace lexitour::subsets {
namespace {

constexpr Work kWorkOfSet = 30;
constexpr Work kWorkOfLeg = 2;
constexpr Work kWorkOfSegment = 25;

// Without it, the states of different cities would compete for the same lines of the cache.
constexpr std::size_t kPadding = 24;

}  // namespace

bool order_matters(const Resources& resources) {
  return !resources.all_of<OrderDependent>(
      []<class R>(const R& /*resource*/) { return R::kJudgesSets; });
}

RouteGraph::RouteGraph(const Instance& instance, int salesman, std::span<const Uses> uses)
    : instance_(&instance),
      resources_(&instance.rules.resources),
      salesman_(salesman),
      cities_(instance.cities),
      layers_(instance.by == CostKind::kLeg ? instance.team[salesman].most + 1 : 1),
      stride_(sets() / 2 + kPadding),
      has_unlimited_facility_(std::ranges::count(uses, 0, &Uses::bytes) > 0),
      targets_(layers_ * cities_) {
  for (int layer = 0; layer < layers_; ++layer) {
    for (int from = 0; from < cities_; ++from) {
      for (int to = 0; to < cities_; ++to) {
        arcs_.push_back(arcs_of(layer, from, to, uses));
        if (!arcs_.back().empty()) targets_[layer * cities_ + from].add(to);
      }
    }
  }
}

std::vector<Arc> RouteGraph::arcs_of(int stops, int from, int to,
                                     std::span<const Uses> uses) const {
  const Instance& instance = *instance_;
  if (to == kDepot && (from == kDepot || instance.rules.is_open(salesman_))) return {Arc{}};
  const bool is_full = stops == instance.team[salesman_].most;
  if (from == to || (is_full && to != kDepot)) return {};
  const bool has_choice = !uses.empty() && !instance.rules.salesmen[salesman_].is_free(from, to);
  std::vector<Arc> arcs;
  for (int facility = 0; facility < (has_choice ? std::ssize(uses) : 1); ++facility) {
    const int table = instance.table_of(salesman_, stops) + facility;
    const Cost cost = instance.leg_cost(salesman_, table, from, to);
    if (cost == kForbidden || (has_choice && instance.facility_limits[facility] == 0)) continue;
    arcs.push_back({cost, has_choice ? uses[facility] : Uses(), facility});
  }
  std::ranges::stable_sort(arcs, {},
                           [](const Arc& arc) { return std::pair(arc.cost, arc.uses.bytes()); });
  const auto unlimited =
      std::ranges::find(arcs, 0, [](const Arc& arc) { return arc.uses.bytes(); });
  if (unlimited != arcs.end()) arcs.erase(unlimited + 1, arcs.end());
  return arcs;
}

Task RouteGraph::build() {
  judge_sets();
  co_yield kWorkOfSet*(sets() + std::ssize(arcs_));
  lasts_.resize(sets());
  lasts_[0].add(kDepot);
  nexts_.resize(states());
  const bool in_order = order_matters(*resources_);
  if (in_order) {
    bound_tails();
    heads_.resize(states());
    heads_[state(0, kDepot)] = resources_->at_start<OrderDependent>(salesman_);
  }
  Work work = in_order ? kWorkOfSegment * (states() + cities_ * cities_ * cities_) : 0;
  for (Set set = 0; set < sets(); ++set) {
    work += in_order ? link_in_order(set) : link(set);
    if (work > kWorkInStep) co_yield std::exchange(work, 0);
  }
  co_yield work;
  heads_ = std::vector<Segments>();
  for (Task task = weigh_routes({}, &costs_); !task.done();) co_yield task.step();
  for (Cost& cost : costs_) cost = cost <= instance_->cost_limit(salesman_) ? cost : kNever;
}

bool RouteGraph::keeps_set_rules(Set set, const Resources::Sums& sums) const {
  const Leg any{salesman_, kDepot, kDepot, 0};
  if (instance_->team[salesman_].missed_by(size_of(set)) > 0 ||
      !resources_->is_feasible(sums, any, resources_->at_end<Additive>(salesman_)) ||
      resources_->falls_short(salesman_, sums, set != 0)) {
    return false;
  }
  return resources_->all_of([&]<class R>(const R& own) {
    if (!R::kJudgesSets) return true;
    std::vector<int> stops;
    for (const int city : Cities::of(set)) stops.push_back(city);
    return own.excess_of_route(salesman_, stops) == 0;
  });
}

void RouteGraph::judge_sets() {
  std::vector<Resources::Sums> sums(sets(), resources_->at_start<Additive>(salesman_));
  charges_.assign(sets(), 0);
  Set territory = 0;
  for (int city = 1; city < cities_; ++city) {
    territory |= instance_->rules.allows(salesman_, city) ? only(city) : 0;
    const Resources::Sums own = resources_->at_stop(city);
    for (Set others = 0; others < only(city); ++others) {
      sums[others | only(city)] = sums[others] + own;
      charges_[others | only(city)] =
          charges_[others] + instance_->rules.charges.of_stop(salesman_, city, others != 0);
    }
  }
  ways_on_.resize(sets());
  for (Set set = sets(); set-- > 0;) {
    if ((set & ~territory) == 0 && keeps_set_rules(set, sums[set])) ways_on_[set].add(kDepot);
    if (ways_on_[set].empty()) continue;
    for (const int city : Cities::of(set)) ways_on_[set ^ only(city)].add(city);
  }
}

// Over all walks to the end that have no more stops than a route, with each leg at its cheapest.
void RouteGraph::bound_tails() {
  const Table legs = leg_weights({});
  const auto cheapest = [&](int from, int to) {
    Cost least = kNever;
    for (int layer = 0; layer < layers_; ++layer) {
      least = std::min(least, legs[leg(first_leg(layer), from, to)]);
    }
    return least;
  };
  std::vector<std::optional<Segments>> tails(cities_);
  tails[kDepot] = resources_->at_end<OrderDependent>(salesman_);
  for (int round = 0; round < instance_->team[salesman_].most; ++round) {
    const std::vector<std::optional<Segments>> shorter = tails;
    for (int from = 1; from < cities_; ++from) {
      for (int to = 0; to < cities_; ++to) {
        const std::optional<Segments>& rest = shorter[to];
        const Leg first{salesman_, from, to, cheapest(from, to)};
        if (!rest || is_never(first.cost)) continue;
        const Segments tail = resources_->prepend(first, *rest);
        tails[from] = resources_->best_of(tail, tails[from].value_or(tail));
      }
    }
  }
  // From a city without a tail no path reaches the end, so any segment serves.
  for (const auto& tail : tails) tails_.push_back(tail.value_or(Segments()));
}

Work RouteGraph::link(Set set) {
  if (lasts_[set].empty()) return 1;
  const int layer = layers_ > 1 ? size_of(set) : 0;
  Cities reached;
  for (const int from : lasts_[set]) {
    const Cities nexts = ways_on_[set] & targets_[layer * cities_ + from];
    nexts_[state(set, from)] = nexts;
    reached = reached | nexts;
  }
  for (const int to : reached& Cities::of(~set)) lasts_[set | only(to)].add(to);
  return kWorkOfSet;
}

Work RouteGraph::link_in_order(Set set) {
  const int layer = layers_ > 1 ? size_of(set) : 0;
  Work work = 1;
  for (const int from : lasts_[set]) {
    const Segments& head = heads_[state(set, from)];
    for (const int to : ways_on_[set] & targets_[layer * cities_ + from]) {
      work += kWorkOfSegment;
      const Leg next{salesman_, from, to, arcs_[leg(first_leg(layer), from, to)].front().cost};
      if (!resources_->is_feasible(head, next, tails_[to])) continue;
      nexts_[state(set, from)].add(to);
      if (to == kDepot) continue;
      const Set larger = set | only(to);
      const Segments longer = resources_->append(head, next);
      Segments& best = heads_[state(larger, to)];
      best = lasts_[larger].has(to) ? resources_->best_of(best, longer) : longer;
      lasts_[larger].add(to);
    }
  }
  return work;
}

Table RouteGraph::leg_weights(const Weights& weights) const {
  Table legs(arcs_.size(), kNever);
  for (std::size_t leg = 0; leg < arcs_.size(); ++leg) {
    for (const Arc& arc : arcs_[leg]) {
      legs[leg] = std::min(legs[leg], weights.of_route(arc.cost, arc.uses));
    }
  }
  return legs;
}

Task RouteGraph::weigh_routes(Weights weights, Table* routes) const {
  const Table legs = leg_weights(weights);
  Table heads(states(), 0);
  routes->assign(sets(), kNever);
  auto work = static_cast<Work>(states());
  for (Set set = 0; set < sets(); ++set) {
    work += lasts_[set].empty() ? 1 : weigh_onward(set, legs, heads, *routes);
    if (work > kWorkInStep) co_yield std::exchange(work, 0);
  }
  co_yield work;
}

Work RouteGraph::weigh_onward(Set set, const Table& legs, Table& heads, Table& routes) const {
  std::array<Cost, kMostStops + 1> least{};
  least.fill(kNever);
  const int stops = size_of(set);
  Cities reached;
  for (const int from : lasts_[set]) {
    const Cost head = heads[state(set, from)];
    const Cost* row = &legs[leg(first_leg(stops), from, 0)];
    for (const int to : nexts(set, from)) least[to] = std::min(least[to], head + row[to]);
    reached = reached | nexts(set, from);
  }
  routes[set] = least[kDepot];
  for (const int to : reached& Cities::of(~set)) heads[state(set | only(to), to)] = least[to];
  return kWorkOfSet + kWorkOfLeg * stops * (cities_ - stops);
}

Task RouteGraph::weigh_completions(Weights weights, const Table* ends, Table* completions) const {
  const Table legs = leg_weights(weights);
  completions->assign(states(), kNever);
  std::vector<Cities> useful(sets());  // the next stops from which the end can be reached
  std::array<Cost, kMostStops + 1> onward{};
  auto work = static_cast<Work>(states());
  for (Set set = sets(); set-- > 0;) {
    for (const int to : useful[set]) onward[to] = (*completions)[state(set | only(to), to)];
    onward[kDepot] = (*ends)[set];
    if (!is_never(onward[kDepot])) useful[set].add(kDepot);
    if (useful[set].empty()) continue;
    const int stops = size_of(set);
    for (const int from : lasts_[set]) {
      const Cost* row = &legs[leg(first_leg(stops), from, 0)];
      Cost least = kNever;
      for (const int to : nexts(set, from) & useful[set]) {
        least = std::min(least, row[to] + onward[to]);
      }
      (*completions)[state(set, from)] = least;
      if (from != kDepot && !is_never(least)) useful[set ^ only(from)].add(from);
    }
    work += kWorkOfSet + kWorkOfLeg * stops * (cities_ - stops);
    if (work > kWorkInStep) co_yield std::exchange(work, 0);
  }
  co_yield work;
}

std::vector<int> RouteGraph::lightest_legs(const Weights& weights, const Table& completions) const {
  const Table legs = leg_weights(weights);
  std::vector<int> path;
  Set set = 0;
  for (int from = kDepot; path.empty() || from != kDepot;) {
    const int first = first_leg(size_of(set));
    int next = kDepot;
    for (const int to : nexts(set, from) & Cities::of(~set)) {
      const Cost rest = completions[state(set | only(to), to)];
      if (legs[leg(first, from, to)] + rest == completions[state(set, from)]) next = to;
    }
    path.push_back(leg(first, from, next));
    set |= next == kDepot ? 0 : only(next);
    from = next;
  }
  return path;
}

}  // namespace lexitour::subsets
