#include "lagrangian/route_list.hpp"

#include <algorithm>
#include <cassert>
#include <functional>
#include <numeric>

namespace lexitour::lagrangian {
namespace {

constexpr int kMostLevels = 48;
constexpr Work kWorkPerArc = 30;
constexpr Work kWorkPerLabel = 40;
constexpr std::size_t kFirstBucketSize = 32;

// The least shift that puts every slack up to the gap into one of so many groups.
int shift_for(Slack gap, int groups) {
  return static_cast<int>(std::bit_width(static_cast<unsigned>(gap / groups)));
}

}  // namespace

RouteList::RouteList(const Graph& graph, const Relaxation& relaxation,
                     const ActiveArcs& active_arcs, const Vehicle& vehicle, Slack gap)
    : graph_(&graph),
      relaxation_(&relaxation),
      active_arcs_(&active_arcs),
      type_(&graph.vehicle_types[vehicle.type]),
      stops_(vehicle.most),
      gap_(gap),
      level_shift_(shift_for(gap, kMostLevels)),
      band_shift_(shift_for(gap, kBands)),
      state_in_(slot_of(stops_ + 2, kDepot, false), kNotMade),
      buckets_(level_of(gap) + 1) {
  states_.reserve(state_in_.size() / 2);
  arcs_.reserve(2 * state_in_.size());
  level_starts_.reserve(buckets_.size() + 1);
}

void RouteList::make_state(int slot, Work& work) {
  const int leg = slot / 2 / graph_->cities - 1;
  const int to = slot / 2 % graph_->cities;
  const int layer = type_->first_layer + leg;
  const int matrix = graph_->matrix_of(*type_, leg);
  const LagrangianCosts& costs = relaxation_->lagrangian_costs();
  const int next = slot % 2 == 1 ? relaxation_->previous(*type_, leg + 1, to) : kNobody;
  const Value best = relaxation_->arrival(*type_, leg + 1, to, next);

  std::array<Value, kWordBits> keys{};  // the arcs that fit, each as its slack and its tail
  int fitting = 0;
  Word tails = active_arcs_->tails(layer)[0] & active_arcs_->predecessors(to)[0];
  if (next != kNobody) tails &= ~bit_of(next);
  tails &= relaxation_->tails_within(*type_, leg, to, best + gap_);
  for_each({&tails, 1}, [&](int from) {
    const Value slack = relaxation_->arrival(*type_, leg, from, to) - costs.visit(from) +
                        costs.leg(matrix, graph_->cell(from, to)) - best;
    work += kWorkPerArc;
    if (slack > gap_ || !has(active_arcs_->heads(layer, from), to)) return;
    assert(slack >= 0);
    keys[fitting++] = slack * kWordBits + from;
  });
  work += 4 * Work{graph_->cities};

  state_in_[slot] = static_cast<int>(states_.size());
  State& state = states_.emplace_back();
  state.first_arc = static_cast<int>(arcs_.size());
  arcs_.resize(arcs_.size() + fitting + 1, {0, 2 * kLargestGap, 0});
  const auto sorted = std::span(keys).first(fitting);
  for (const Value key : sorted) {
    const int from = static_cast<int>(key % kWordBits);
    const auto slack = static_cast<Slack>(key / kWordBits);
    const bool second = leg > 1 && relaxation_->previous(*type_, leg, from) == to;
    state.ranks[from] = static_cast<std::uint8_t>(
        std::ranges::count_if(sorted, [&](Value other) { return other < key; }));
    state.tails[slack >> band_shift_] |= bit_of(from);
    arcs_[state.arc_from(from)] = {bit_of(from), slack, slot_of(leg, from, second)};
  }
  std::partial_sum(state.tails.begin(), state.tails.end(), state.tails.begin(), std::bit_or());
}

int RouteList::first_unvisited(int arc, Word stops) const {
  while ((arcs_[arc].tail & stops) != 0) ++arc;
  return arc;
}

inline void RouteList::enqueue(Label label) {
  const Slack slack = label.slack + arcs_[label.arc].slack;
  if (slack > gap_) return;
  std::vector<Label>& bucket = buckets_[level_of(slack)];
  if (bucket.capacity() == 0) bucket.reserve(kFirstBucketSize);
  bucket.push_back(label);
}

void RouteList::grow(Work most_work, Work& work) {
  const auto first_arc = [&](int slot) {
    const int state = reach(slot, work);
    return states_[state].first_arc;
  };
  if (levels() == 0) enqueue({0, 0, first_arc(slot_of(stops_ + 1, kDepot, false))});
  const Slack most = std::min(gap_, least_slack(levels() + 1) - 1);
  const int second_stop = slot_of(2, kDepot, false);
  std::vector<Label>& bucket = buckets_[levels()];
  while (!bucket.empty() && work <= most_work) {
    Label label = bucket.back();
    bucket.pop_back();
    // The best extension is followed at once for as long as it stays on this level.
    while (true) {
      work += kWorkPerLabel;
      const SortedArc arc = arcs_[label.arc];
      const Route longer{label.stops | arc.tail, label.slack + arc.slack};
      if (longer.slack > most) {
        enqueue(label);
        break;
      }
      enqueue({label.stops, label.slack, first_unvisited(label.arc + 1, label.stops)});
      if (arc.slot < second_stop) {
        routes_.push_back(longer);
        break;
      }
      label = {longer.stops, longer.slack, first_unvisited(first_arc(arc.slot), longer.stops)};
    }
  }
  bucket = std::vector<Label>();
  level_starts_.push_back(static_cast<int>(routes_.size()));
}

}  // namespace lexitour::lagrangian
