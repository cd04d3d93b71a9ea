#include "subsets/labelling.hpp"

#include <algorithm>
#include <array>
#include <optional>
#include <type_traits>
#include <utility>

#include "subsets/front.hpp"
#include "subsets/heads.hpp"

namespace lexitour::subsets {
namespace {

constexpr Work kWorkOfState = 10;

using PlainLabel = Label<AnyOrder::Head>;

// Only the labels of two sizes of set are held at a time.
template <class Order>
class Labelling {
 public:
  explicit Labelling(Listing& listing)
      : listing_(listing),
        graph_(*listing.graph),
        reads_costs_(graph_.instance().rules.resources.read_costs<OrderDependent>()),
        order_(graph_),
        front_(order_, graph_.has_unlimited_facility()),
        any_order_(graph_),
        ended_(any_order_, graph_.has_unlimited_facility()),
        completions_(listing.bounds.size()) {}

  Task run();

 private:
  using Head = Order::Head;
  using Entry = Label<Head>;
  static constexpr bool kNeedsTails = !std::is_same_v<Order, AnyOrder>;

  // The most that a label may cost, and weigh in the last bound.
  struct Room {
    Cost cost;
    Cost weight;
  };

  Task bound_states();
  void bound_tails(Set set);
  void label(Set set);
  void label_state(Set set, int to);
  void end_routes(Set set);
  template <class Take>
  void extend(Set set, int from, int to, Room room, Take take);

  [[nodiscard]] std::span<const Entry> labels_at(Set set, int last) const {
    const auto [first, count] = ranges_[graph_.state(set, last)];
    return std::span(labels_[size_of(set) % 2]).subspan(first, count);
  }
  [[nodiscard]] bool is_useful(Set set, int last) const {
    return !is_never(completions_.front()[graph_.state(set, last)]);
  }
  [[nodiscard]] bool fits_in_memory() const {
    const std::size_t labels = labels_[0].capacity() + labels_[1].capacity();
    return labels * sizeof(Entry) + listing_.routes.bytes() <= listing_.most_bytes;
  }

  Listing& listing_;
  const RouteGraph& graph_;
  bool reads_costs_;
  Order order_;
  Front<Order> front_;
  AnyOrder any_order_;
  Front<AnyOrder> ended_;
  std::vector<Table> completions_;  // by bound and state
  std::vector<Segments> tails_;     // by state: it dominates the tails from its last city on
  std::array<std::vector<Entry>, 2> labels_;
  std::vector<std::pair<int, int>> ranges_;  // by state: its first label, and how many
  std::vector<Cities> lasts_;                // by set: the states that have labels
  std::vector<Cities> candidates_;           // by set: the states that may get some
  std::vector<Set> larger_sets_;
  std::vector<PlainLabel> extended_;
  std::vector<PlainLabel> routes_;
  Work work_ = 0;
};

template <class Order>
Task Labelling<Order>::run() {
  for (Task task = bound_states(); !task.done();) co_yield task.step();
  ranges_.resize(graph_.states());
  lasts_.resize(graph_.sets());
  candidates_.resize(graph_.sets());
  larger_sets_ = {0};
  for (int size = 0; !larger_sets_.empty(); ++size) {
    std::vector<Set> sets = std::exchange(larger_sets_, {});
    std::ranges::sort(sets);
    labels_[size % 2].clear();
    for (const Set set : sets) {
      label(set);
      if (!fits_in_memory()) co_return;
      if (work_ > kWorkInStep) co_yield std::exchange(work_, 0);
    }
  }
  listing_.is_complete = true;
  co_yield work_ + graph_.states();
}

template <class Order>
Task Labelling<Order>::bound_states() {
  for (std::size_t at = 0; at < completions_.size(); ++at) {
    const RouteBound& bound = listing_.bounds[at];
    for (Task task = graph_.weigh_completions(bound.weights, &bound.ends, &completions_[at]);
         !task.done();) {
      co_yield task.step();
    }
  }
  if (!kNeedsTails) co_return;
  tails_.resize(graph_.states());
  work_ += kWorkOfState * graph_.states();
  for (Set set = graph_.sets(); --set > 0;) {
    bound_tails(set);
    if (work_ > kWorkInStep) co_yield std::exchange(work_, 0);
  }
}

template <class Order>
void Labelling<Order>::bound_tails(Set set) {
  const Resources& resources = graph_.instance().rules.resources;
  const int salesman = graph_.salesman();
  for (const int from : graph_.lasts(set)) {
    if (!is_useful(set, from)) continue;
    std::optional<Segments> best;
    for (const int to : graph_.nexts(set, from)) {
      const bool ends = to == kDepot;
      if (ends ? is_never(listing_.bounds.front().ends[set]) : !is_useful(set | only(to), to)) {
        continue;
      }
      const Cost cost = graph_.arcs(graph_.leg(graph_.first_leg(size_of(set)), from, to))[0].cost;
      const Segments tail = resources.prepend({salesman, from, to, cost},
                                              ends ? resources.at_end<OrderDependent>(salesman)
                                                   : tails_[graph_.state(set | only(to), to)]);
      best = best ? resources.best_of(*best, tail) : tail;
      work_ += BySegments::kWork;
    }
    if (best) tails_[graph_.state(set, from)] = *best;
  }
}

template <class Order>
void Labelling<Order>::label(Set set) {
  if (set == 0) {
    order_.begin([&](const Head& head) { front_.offer({0, {}, RouteList::kNoStep, 0, head}); });
    front_.move_to(labels_[0]);
    ranges_[graph_.state(0, kDepot)] = {0, labels_[0].size()};
    lasts_[0].add(kDepot);
    // One who stays home has no day to keep, and the graph knows all other rules for him.
    if (!is_never(listing_.bounds.front().ends[0])) {
      listing_.routes.add(0, {0, {}, RouteList::kNoStep});
    }
  } else {
    for (const int to : candidates_[set]) label_state(set, to);
    end_routes(set);
  }
  Cities nexts;
  for (const int from : lasts_[set]) nexts = nexts | graph_.nexts(set, from);
  for (const int to : nexts& Cities::of(~set)) {
    const Set larger = set | only(to);
    if (!is_useful(larger, to)) continue;
    if (candidates_[larger].empty()) larger_sets_.push_back(larger);
    candidates_[larger].add(to);
  }
  work_ += 3 * kWorkOfState;
}

// Hands over each head of a state, with the leg and with what the label becomes by the arcs that
// the bounds allow. Unless a rule reads the cost of a leg, those arcs all give the same heads.
template <class Order>
template <class Take>
void Labelling<Order>::extend(Set set, int from, int to, Room room, Take take) {
  work_ += kWorkOfState;
  if (!graph_.nexts(set, from).has(to)) return;
  const Weights& weights = listing_.bounds.back().weights;
  const std::span<const Arc> arcs =
      graph_.arcs(graph_.leg(graph_.first_leg(size_of(set)), from, to));
  for (const Entry& label : labels_at(set, from)) {
    if (label.cost + arcs.front().cost > room.cost) return;
    extended_.clear();
    for (const Arc& arc : arcs) {
      const Cost cost = label.cost + arc.cost;
      const Uses uses = label.uses + arc.uses;
      if (cost > room.cost) break;
      if (uses.is_within(listing_.limits) && weights.of_route(cost, uses) <= room.weight) {
        extended_.push_back({cost, uses, label.step, arc.facility, {}});
      }
    }
    work_ += AnyOrder::kWork * std::ssize(arcs);
    const std::size_t together = reads_costs_ ? 1 : extended_.size();
    for (std::size_t at = 0; at < extended_.size(); at += together) {
      const Leg leg{graph_.salesman(), from, to, extended_[at].cost - label.cost};
      take(label.head, leg, std::span(extended_).subspan(at, together));
      work_ += Order::kWork;
    }
  }
}

template <class Order>
void Labelling<Order>::label_state(Set set, int to) {
  const std::size_t state = graph_.state(set, to);
  const Room room{listing_.bounds.front().most - completions_.front()[state],
                  listing_.bounds.back().most - completions_.back()[state]};
  const Segments* tail = kNeedsTails ? &tails_[state] : nullptr;
  for (const int from : lasts_[set ^ only(to)]) {
    extend(set ^ only(to), from, to, room,
           [&](const Head& head, const Leg& leg, const auto labels) {
             order_.append(head, leg, tail, [&](const Head& longer) {
               for (const PlainLabel& own : labels)
                 front_.offer({own.cost, own.uses, own.step, own.facility, longer});
             });
           });
  }
  std::vector<Entry>& labels = labels_[size_of(set) % 2];
  const std::size_t first = labels.size();
  work_ += front_.move_to(labels);
  if (labels.size() == first) return;
  for (Entry& label : std::span(labels).subspan(first)) {
    label.step = listing_.routes.add_step(label.step, to, label.facility);
  }
  ranges_[state] = {first, labels.size() - first};
  lasts_[set].add(to);
}

template <class Order>
void Labelling<Order>::end_routes(Set set) {
  const RouteBound& plain = listing_.bounds.front();
  const RouteBound& weighted = listing_.bounds.back();
  if (is_never(plain.ends[set])) return;
  const Room room{plain.most - plain.ends[set], weighted.most - weighted.ends[set]};
  for (const int from : lasts_[set]) {
    extend(set, from, kDepot, room, [&](const Head& head, const Leg& leg, const auto labels) {
      if (!order_.can_end(head, leg)) return;
      for (const PlainLabel& own : labels) ended_.offer(own);
    });
  }
  routes_.clear();
  work_ += ended_.move_to(routes_);
  for (const PlainLabel& route : routes_) {
    const int step = listing_.routes.add_step(route.step, kDepot, route.facility);
    listing_.routes.add(set, {route.cost, route.uses, step});
  }
}

template <class Order>
Task list_with(Listing* listing) {
  Labelling<Order> labelling(*listing);
  for (Task task = labelling.run(); !task.done();) co_yield task.step();
}

}  // namespace

void RouteList::add(Set set, const Route& route) {
  auto& [first, count] = ranges_[set];
  if (count++ == 0) first = static_cast<int>(routes_.size());
  routes_.push_back(route);
}

int RouteList::add_step(int previous, int to, int facility) {
  steps_.push_back({previous, to, facility});
  return static_cast<int>(steps_.size()) - 1;
}

void RouteList::add_to_plan(const Route& route, int salesman, Plan& plan) const {
  std::vector<Step> steps;
  for (int at = route.last_step; at != kNoStep; at = steps_[at].previous) {
    steps.push_back(steps_[at]);
  }
  std::ranges::reverse(steps);
  for (const Step& step : steps) plan.add_leg(salesman, step.to, step.facility);
}

Task list_routes(Listing* listing) {
  const Resources& resources = listing->graph->instance().rules.resources;
  if (!order_matters(resources)) return list_with<AnyOrder>(listing);
  const auto& time = resources.get<TimeResource>();
  return time.is_relaxed() ? list_with<ByWorkingDay>(listing) : list_with<BySegments>(listing);
}

}  // namespace lexitour::subsets
