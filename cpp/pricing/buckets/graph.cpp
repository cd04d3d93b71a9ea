#include "pricing/buckets/graph.hpp"

#include <algorithm>
#include <bitset>
#include <cmath>
#include <limits>
#include <numeric>
#include <utility>

namespace lexitour::pricing::buckets {
namespace {

constexpr Cost kMostBuckets = 128;
// Only negative costs keep the best segments improving for so long.
constexpr Work kMostExtensions = 500'000;
constexpr double kLargestReducedCost = 0x1p60;

// Gives out bits so that no city has one twice.
template <std::size_t kBits>
class BitShare {
 public:
  explicit BitShare(int cities) : taken_(cities) {}

  std::optional<int> take(std::span<const int> cities) {
    std::bitset<kBits> taken;
    for (const int city : cities) taken |= taken_[city];
    for (std::size_t bit = 0; bit < kBits; ++bit) {
      if (taken[bit]) continue;
      for (const int city : cities) taken_[city].set(bit);
      return static_cast<int>(bit);
    }
    return std::nullopt;
  }

 private:
  std::vector<std::bitset<kBits>> taken_;
};

bool may_overflow_in(const Network& network, int most_legs) {
  double leg = 0;
  for (const Cost own : network.reduced_costs) leg = std::max(leg, std::abs(1.0 * own));
  for (const SubsetRow& cut : network.subset_rows) leg += static_cast<double>(cut.dual);
  return leg * most_legs > kLargestReducedCost;
}

}  // namespace

Graph::Graph(Network given) : network(std::move(given)), cities(network.cities) {
  LevelChoice choice = choose_levels(network);
  others = choice.others;
  has_segments = others.in_use();
  is_symmetric = choice.is_symmetric;
  stop_step = choice.counts_stops ? 1 : 0;
  most_elementary_stops = choice.most_stops;
  most_stops = stop_step * choice.most_stops;
  may_overflow = may_overflow_in(network, choice.most_legs);
  for (int level = 0; level < kLevels; ++level) {
    room[level] = choice.consumptions[level].most[kDepot];
  }
  while ((room[0] >> shift_) >= kMostBuckets) ++shift_;
  set_offsets();

  const std::vector<Arc> by_leg = arcs_by_leg(choice);
  backward_.forwards = false;
  lay_out(forward_, choice, by_leg);
  if (!is_symmetric) lay_out(backward_, choice, by_leg);
  for (Side* own : {&forward_, &backward_}) {
    if (own->least.empty()) continue;
    own->most = side(!own->forwards).least;
    for (Levels& most : own->most) {
      for (int level = 0; level < kLevels; ++level) most[level] = room[level] - most[level];
    }
  }
}

void Graph::set_offsets() {
  offsets_.assign(2 * most_stops + 2, kUnbounded);
  for (const Subtype& own : network.subtypes) {
    const int least = stop_step * std::max(1, own.least);
    for (int stops = least; stops <= std::min(own.most, most_stops); ++stops) {
      offsets_[stops] = std::min(offsets_[stops], -own.convexity_dual);
    }
    last_class = std::max(last_class, std::min(least, most_stops));
  }
}

std::vector<CityBits> Graph::share_city_bits() {
  const auto count = static_cast<std::size_t>(network.cities);
  std::vector<CityBits> kept(count * count);
  BitShare<std::numeric_limits<CityBits>::digits> bits(network.cities);
  for (int city = 1; city < network.cities; ++city) {
    const std::vector<int>& memory = network.ng_memories[city];
    std::vector<int> reached = memory;
    for (const int pair : network.ng_legs[city]) reached.push_back(pair % network.cities);
    const std::optional<int> bit = bits.take(reached);
    if (!bit) continue;
    const CityBits own = cities[city].own_bit = CityBits{1} << *bit;
    for (const int at : network.small_ng_memories[city]) cities[at].small_ng_set |= own;
    for (const int from : memory) {
      if (from != city) cities[from].ng_set.push_back(city);
      for (const int to : memory) kept[from * count + to] |= own;
    }
    for (const int pair : network.ng_legs[city]) kept[pair] |= own;
  }
  return kept;
}

std::vector<CutSet> Graph::share_cut_bits() {
  const auto count = static_cast<std::size_t>(network.cities);
  std::vector<CutSet> kept_cuts(count * count);
  BitShare<CutSet::kSize> cut_bits(network.cities);
  std::ranges::stable_sort(network.subset_rows, std::greater(), &SubsetRow::dual);
  for (const SubsetRow& cut : network.subset_rows) {
    if (!cut.memory) continue;
    const std::vector<int>& memory = *cut.memory;
    std::vector<int> reached = cut.members;
    for (const int pair : memory) reached.push_back(pair % network.cities);
    const std::optional<int> bit = cut_bits.take(reached);
    if (!bit) continue;
    for (const int member : cut.members) cities[member].member_of.add(*bit);
    for (const int city : reached) cities[city].duals.at(*bit) = cut.dual;
    for (const int pair : memory) kept_cuts[pair].add(*bit);
  }
  return kept_cuts;
}

std::vector<Arc> Graph::arcs_by_leg(const LevelChoice& choice) {
  const auto count = static_cast<std::size_t>(network.cities);
  const std::vector<CityBits> kept_cities = share_city_bits();
  const std::vector<CutSet> kept_cuts = share_cut_bits();
  std::vector<Arc> arcs(network.legs.size());
  for (int at = 0; at < std::ssize(arcs); ++at) {
    const Leg& leg = network.legs[at];
    const std::size_t pair = leg.from * count + leg.to;
    Cost reduced_cost = network.reduced_costs[at];
    // A route costs the same both ways, so each leg may have the mean of its two costs.
    if (is_symmetric) {
      reduced_cost = (reduced_cost + network.reduced_costs[network.reverses[at]]) >> 1;
    }
    const Levels steps{choice.consumptions[0].by_leg[at], choice.consumptions[1].by_leg[at]};
    arcs[at] = {leg.to, at, reduced_cost, steps, kept_cities[pair], kept_cuts[pair]};
  }
  return arcs;
}

// A tail's level is what it leaves a head short of the room.
void Graph::lay_out(Side& side, const LevelChoice& choice, std::span<const Arc> by_leg) const {
  const auto begin_of = [&](const Leg& leg) { return side.forwards ? leg.from : leg.to; };
  side.first_arc.assign(network.cities + 1, 0);
  for (const Leg& leg : network.legs) ++side.first_arc[begin_of(leg) + 1];
  std::partial_sum(side.first_arc.begin(), side.first_arc.end(), side.first_arc.begin());
  std::vector<int> next = side.first_arc;
  side.arcs.resize(by_leg.size());
  for (const Arc& arc : by_leg) {
    const Leg& leg = network.legs[arc.leg];
    Arc& own = side.arcs[next[begin_of(leg)]++] = arc;
    own.to = side.forwards ? leg.to : leg.from;
  }
  side.least.resize(network.cities);
  for (int level = 0; level < kLevels; ++level) {
    const Consumption& own = choice.consumptions.at(level);
    for (int city = 1; city < network.cities; ++city) {
      side.least[city][level] = side.forwards ? own.least[city] : room[level] - own.most[city];
    }
  }
  raise_least_levels(side);
  if (has_segments) find_best_segments(side);
}

// Dijkstra's algorithm, for each level by itself.
void Graph::raise_least_levels(Side& side) const {
  for (int level = 0; level < kLevels; ++level) {
    if (room[level] == 0 && level > 0) continue;
    std::vector<Cost> open(network.cities, room[level] + 1);
    open[kDepot] = 0;
    for (int step = 0; step < network.cities; ++step) {
      const auto city = std::ranges::min_element(open) - open.begin();
      const Cost reached = side.least[city][level] = std::exchange(open[city], kUnbounded);
      for (int at = side.first_arc[city]; at < side.first_arc[city + 1]; ++at) {
        const Arc& arc = side.arcs[at];
        if (open[arc.to] == kUnbounded) continue;
        const Cost next = std::max(reached + arc.steps[level], side.least[arc.to][level]);
        open[arc.to] = std::min(open[arc.to], next);
      }
    }
  }
}

// After k rounds they dominate those of every path with k stops or fewer.
void Graph::find_best_segments(Side& side) const {
  auto& best = side.best_segments;
  best.resize(network.cities);
  best[kDepot] =
      side.forwards ? others.at_start(network.salesman) : others.at_end(network.salesman);
  std::vector<int> changed{kDepot};
  Work extensions = 0;
  for (int round = 0; round < most_elementary_stops && !changed.empty(); ++round) {
    if (extensions > kMostExtensions) {
      best.clear();
      return;
    }
    std::vector<std::pair<int, Segments>> sources;
    sources.reserve(changed.size());
    for (const int city : changed) sources.emplace_back(city, best[city].value_or(Segments()));
    changed.clear();
    for (const auto& [city, segments] : sources) {
      extensions += side.first_arc[city + 1] - side.first_arc[city];
      for (int at = side.first_arc[city]; at < side.first_arc[city + 1]; ++at) {
        const Arc& arc = side.arcs[at];
        if (arc.to == kDepot) continue;
        std::optional<Segments>& known = best[arc.to];
        Segments next = extended(side, segments, arc);
        if (known) next = others.best_of(*known, next);
        if (known && others.dominates(network.salesman, *known, next)) continue;
        known = next;
        changed.push_back(arc.to);
      }
    }
    std::ranges::sort(changed);
    changed.erase(std::ranges::unique(changed).begin(), changed.end());
  }
}

Segments Graph::extended(const Side& side, const Segments& path, const Arc& arc) const {
  const Leg& leg = network.legs[arc.leg];
  return side.forwards ? others.append(path, leg) : others.prepend(leg, path);
}

bool Graph::fit(const Side& side, const Segments& path, const Arc& arc,
                const Segments& rest) const {
  const Segments& head = side.forwards ? path : rest;
  const Segments& tail = side.forwards ? rest : path;
  return others.is_feasible(head, network.legs[arc.leg], tail);
}

}  // namespace lexitour::pricing::buckets
