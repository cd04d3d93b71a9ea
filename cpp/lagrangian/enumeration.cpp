#include "lagrangian/enumeration.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <optional>
#include <vector>

#include "lagrangian/arc_fixing.hpp"
#include "lagrangian/completion_bounds.hpp"
#include "lagrangian/reachable_cities.hpp"
#include "lagrangian/resource_bounds.hpp"
#include "lagrangian/route_check.hpp"
#include "lagrangian/sorted_arcs.hpp"

namespace lexitour::lagrangian {
namespace {

constexpr Work kWorkPerExtension = 80;
constexpr int kLowDegree = 5;
constexpr Work kMostBuckets = 16;
constexpr Work kMostReachableWords = 1 << 21;
constexpr Work kMostStates = 1 << 20;

// The number of (layer, city) states in the lookahead tables of all vehicles together.
Work states(const Graph& graph) {
  Work layers = 0;
  for (const Vehicle& vehicle : graph.vehicles) layers += vehicle.most + 2;
  return layers * graph.cities;
}

template <int kWords>
class Enumerator {
 public:
  Enumerator(const Graph& graph, const ScaledCosts& scaled_costs, const Relaxation& relaxation,
             const ActiveArcs& active_arcs, Cost cutoff, Incumbent& incumbent)
      : graph_(graph),
        instance_(*graph.instance),
        scaled_costs_(scaled_costs),
        relaxation_(relaxation),
        lagrangian_costs_(relaxation.lagrangian_costs()),
        allocation_(relaxation.allocation()),
        active_arcs_(active_arcs),
        incumbent_(incumbent),
        cutoff_(cutoff),
        capped_(instance_.caps_routes()),
        packing_(instance_.packings.empty() ? nullptr : &instance_.packings.front()),
        route_check_(graph),
        resource_bounds_(graph.vehicle_types.size()),
        lookaheads_(graph.vehicles.size()),
        first_of_last_type_(instance_.salesmen() - 1),
        facility_uses_left_(instance_.facility_limits) {
    for (int city = 1; city < graph.cities; ++city) {
      add(unvisited_, city);
      size_left_ += size_of(city);
      add_if(only_member(active_arcs.predecessors(city)) == kDepot, first_stops_, city);
      add_if(count(active_arcs.successors(city)) <= kLowDegree, low_out_degree_, city);
      add_if(count(active_arcs.predecessors(city)) <= kLowDegree, low_in_degree_, city);
    }
    while (graph.vehicles[first_of_last_type_].same_as_previous) --first_of_last_type_;
    partial_plan_.reserve(instance_.most_legs());
  }

  bool enumerate_all(Work budget, Work& work) {
    buckets_ = buckets();
    for (std::size_t at = 0; at < resource_bounds_.size(); ++at) {
      const VehicleType& type = graph_.vehicle_types[at];
      if (!ResourceBounds::apply_to(instance_, type)) continue;
      resource_bounds_[at].emplace(graph_, type, active_arcs_, work);
      heads_.resize(instance_.most_legs() + 1);
    }
    for (int vehicle = instance_.salesmen() - 1; vehicle >= 0; --vehicle)
      prepare_lookahead(vehicle, work);
    extensions_left_ = budget / kWorkPerExtension;
    do {
      outdated_ = false;
      value_limit_ = lagrangian_costs_.value_limit(cutoff_);
      start_route(0, graph_.cities - 1, kDepot, lagrangian_costs_.constant(), 0);
    } while (outdated_);
    work += budget - extensions_left_ * kWorkPerExtension;
    return extensions_left_ >= 0;
  }

 private:
  using Set = std::array<Word, kWords>;

  // The tables that prune one vehicle's routes. They are computed before the enumeration starts.
  struct Lookahead {
    CompletionBounds values;
    CompletionBounds costs;  // in true costs; filled only if routes have a cost limit
    ReachableCities<kWords> reachable;
    SortedArcs<kWords> arcs;
    std::vector<Set> later;  // by slack bucket: the cities that later vehicles can visit
    Cost later_room = 0;     // of the later vehicles together, in the packing
  };

  // What stays fixed while one vehicle's route is being extended.
  struct RouteState {
    int vehicle;
    int type;
    int left;        // the stops left for this vehicle and the later ones
    int after_city;  // the first stop must have a higher number than this
    int last_city;   // and no higher a number than this
    Cost total;      // the cost of the earlier routes
    Cost cap;
    Cost least_size_left;  // if less than this is left, the vehicle is overfull
    std::size_t first_arc;
  };

  void prepare_lookahead(int vehicle, Work& work) {
    const Vehicle& who = graph_.vehicles[vehicle];
    const VehicleType& type = graph_.vehicle_types[who.type];
    Lookahead& lookahead = lookaheads_[vehicle];
    const auto ending = [&](int stops) {
      return lagrangian_costs_.fixed_part(who.type, stops) +
             allocation_.least_change(vehicle, stops);
    };
    const auto arc_value = [&](int leg, int from, int to) {
      return lagrangian_costs_.leg(graph_.matrix_of(type, leg), graph_.cell(from, to)) -
             lagrangian_costs_.visit(from);
    };
    lookahead.values.fill(graph_, active_arcs_, type, who.most, ending,
                          [&](int leg, int from, int to, Value onward) {
                            work += (capped_ ? 30 : 20) + buckets_.count * kWords;
                            return onward + arc_value(leg, from, to);
                          });
    lookahead.reachable.fill(graph_, active_arcs_, type, who.most, lookahead.values, buckets_,
                             arc_value);
    lookahead.arcs.reset(who.most + 1, graph_.cities);
    if (capped_) {
      lookahead.costs.fill(
          graph_, active_arcs_, type, who.most,
          [&](int stops) { return stops < who.least ? kInfinity : 0; },
          [&](int leg, int from, int to, Cost onward) {
            return onward + least_arc_cost(instance_, active_arcs_, type, leg, from, to);
          });
    }
    lookahead.later.assign(buckets_.count, Set{});
    if (vehicle + 1 == instance_.salesmen()) return;
    const Lookahead& next = lookaheads_[vehicle + 1];
    lookahead.later_room = std::min(kLargestSum, next.later_room + room_of(vehicle + 1));
    for (int bucket = 0; bucket < buckets_.count; ++bucket) {
      lookahead.later[bucket] = next.later[bucket];
      unite(lookahead.later[bucket], next.reachable.at_start()[bucket]);
    }
  }

  [[nodiscard]] Cost room_of(int vehicle) const {
    return packing_ != nullptr ? packing_->rooms[graph_.vehicles[vehicle].salesman] : kUnbounded;
  }
  [[nodiscard]] Cost size_of(int city) const {
    return packing_ != nullptr ? packing_->sizes[city] : 0;
  }

  [[nodiscard]] SlackBuckets buckets() const {
    const Value gap = relaxation_.gap_to(cutoff_);
    const Work count =
        std::clamp<Work>(kMostReachableWords / (states(graph_) * kWords), 1, kMostBuckets);
    const int shift = std::bit_width(static_cast<std::uint64_t>(std::max<Value>(gap, 0) / count));
    return {static_cast<int>(std::max<Value>(gap, 0) >> shift) + 1, shift};
  }

  // To break symmetry, identical vehicles take their routes in the order of the first stops, with
  // the unused vehicles first.
  void start_route(int vehicle, int left, int first_stop_before, Value value, Cost total) {
    if (value + allocation_.onward(vehicle, left) > value_limit_) return;
    if (vehicle == instance_.salesmen()) {
      offer(total);
      return;
    }
    const Vehicle& who = graph_.vehicles[vehicle];
    const int after_city = who.same_as_previous ? first_stop_before : kDepot;
    const RouteState route{
        vehicle,
        who.type,
        left,
        after_city,
        last_first_stop(vehicle),
        total,
        instance_.cap(who.salesman, cutoff_, skip_sum_ + route_check_.paid_before(vehicle)),
        size_left_ - room_of(vehicle),
        partial_plan_.size()};
    if (who.least == 0 && after_city == kDepot) end_route(route, 0, value, 0);
    if (who.most > 0 && left > 0) extend(route, 0, kDepot, value, 0);
  }

  // The highest city that may be this vehicle's first stop. If all later vehicles are identical to
  // it, they start at higher cities. So it must not pass over a city that can only be a first stop.
  [[nodiscard]] int last_first_stop(int vehicle) const {
    if (vehicle < first_of_last_type_) return graph_.cities;
    int lowest = graph_.cities;
    for_each(within(unvisited_, first_stops_), [&](int city) { lowest = std::min(lowest, city); });
    return lowest;
  }

  void end_route(const RouteState& route, int stops, Value value, Cost cost) {
    const Vehicle& who = graph_.vehicles[route.vehicle];
    if (cost > route.cap || stops < who.least || size_left_ > lookaheads_[route.vehicle].later_room)
      return;
    if (route_check_.is_needed() &&
        !route_check_.passes(route.vehicle, std::span(partial_plan_).subspan(route.first_arc), cost,
                             cutoff_ - skip_sum_))
      return;
    value += lagrangian_costs_.fixed_part(route.type, stops);
    if (who.salesman == instance_.dummy) {
      skip_sum_ = cost;
    } else if (instance_.longest()) {
      // Under `longest`, a route that stays below its own limit leaves no slack to the other
      // routes, so it is charged as if it had reached that limit.
      value +=
          lagrangian_costs_.weighted(route.type, scaled_costs_.value_of(cutoff_ - 1 - skip_sum_) -
                                                     scaled_costs_.value_of(cost));
    }
    const int first_stop = stops == 0 ? kDepot : partial_plan_[route.first_arc].to;
    start_route(route.vehicle + 1, route.left - stops, first_stop, value, route.total + cost);
  }

  void extend(const RouteState& route, int leg, int from, Value value, Cost cost) {
    if (outdated_ || --extensions_left_ < 0) return;
    Lookahead& lookahead = lookaheads_[route.vehicle];
    const Value later = allocation_.onward(route.vehicle, route.left);
    const std::size_t first = first_arc(lookahead, graph_.vehicle_types[route.type], leg, from);
    Set open = unvisited_;
    add(open, kDepot);
    // Most arcs fail these tests, and unpredictably, so they are filtered without branching.
    Set fitting{};
    const Value value_left = value_limit_ - value - later;
    for (int rank = 0; lookahead.arcs[first + rank].rest <= value_left; ++rank) {
      const auto& next = lookahead.arcs[first + rank];
      const bool is_open = has(open, next.to);
      const bool is_enough = covers(lookahead, next.reachable, value_left - next.rest);
      add_if(is_open && is_enough, fitting, rank);
    }
    if (fitting == Set{}) return;
    open = without_stranding(open, route, from);
    for_each(fitting, [&](int rank) {
      const auto [rest, _, to, arc_value] = lookahead.arcs[first + rank];
      if (!has(open, to) || (leg == 0 && (to <= route.after_city || to > route.last_city))) return;
      if (value + later + rest <= value_limit_)
        take_leg(route, leg, from, to, value, arc_value, later + rest - arc_value, cost);
    });
  }

  std::size_t first_arc(Lookahead& lookahead, const VehicleType& type, int leg, int from) {
    return lookahead.arcs.first(leg, from, [&](auto list) {
      for_each(active_arcs_.heads(type.first_layer + leg, from), [&](int to) {
        const Value onward = lookahead.values.after(leg, from, to);
        const Value arc_value =
            lagrangian_costs_.leg(graph_.matrix_of(type, leg), graph_.cell(from, to));
        if (is_finite(onward))
          list({arc_value + onward, lookahead.reachable.after(leg, from, to), to,
                static_cast<Key>(arc_value)});
      });
    });
  }

  // Takes the leg once with each facility that fits. `onward` is a lower bound on the value of the
  // rest of the plan.
  void take_leg(const RouteState& route, int leg, int from, int to, Value value, Value arc_value,
                Value onward, Cost cost) {
    const VehicleType& type = graph_.vehicle_types[route.type];
    const int table = instance_.table_of(type.salesman, leg);
    Arc arc{route.vehicle, type.first_layer + leg, from, to, 0};
    if (facility_uses_left_.empty())
      return take(route, leg, arc, value + arc_value, cost + instance_.cost(table, from, to));
    const int cell = graph_.cell(from, to);
    for (const LagrangianCosts::Option option : lagrangian_costs_.options(route.type, cell)) {
      const Value with = value + lagrangian_costs_.leg_with(route.type, cell, option);
      if (with + onward > value_limit_ || facility_uses_left_[option.facility] == 0) continue;
      const Cost arc_cost = instance_.cost(table + option.facility, from, to);
      if (arc_cost == kForbidden) continue;
      arc.facility = option.facility;
      --facility_uses_left_[option.facility];
      take(route, leg, arc, with, cost + arc_cost);
      ++facility_uses_left_[option.facility];
    }
  }

  void take(const RouteState& route, int leg, const Arc& arc, Value value, Cost cost) {
    const int to = arc.to;
    if (capped_ && cost + lookaheads_[route.vehicle].costs.after(leg, arc.from, to) > route.cap)
      return;
    const Cost size = size_of(to);
    if (size_left_ - size < route.least_size_left) return;
    if (!heads_.empty() && !extends_head(route, leg, arc)) return;
    partial_plan_.push_back(arc);
    if (to == kDepot) {
      end_route(route, leg, value, cost);
    } else {
      remove(unvisited_, to);
      size_left_ -= size;
      extend(route, leg + 1, to, value - lagrangian_costs_.visit(to), cost);
      size_left_ += size;
      add(unvisited_, to);
    }
    partial_plan_.pop_back();
  }

  // Whether the resources that depend on order allow the arc. If so, it leaves the new head.
  bool extends_head(const RouteState& route, int number, const Arc& arc) {
    const auto& bounds = resource_bounds_[route.type];
    if (!bounds) return true;
    const Resources& resources = instance_.rules.resources;
    const int salesman = graph_.vehicle_types[route.type].salesman;
    const int table = instance_.table_of(salesman, number) + arc.facility;
    const Leg leg{salesman, arc.from, arc.to, instance_.cost(table, arc.from, arc.to)};
    const auto head =
        number == 0 ? resources.at_start<OrderDependent>(salesman) : heads_[partial_plan_.size()];
    if (!bounds->can_complete(head, number, leg)) return false;
    if (arc.to != kDepot) heads_[partial_plan_.size() + 1] = resources.append(head, leg);
    return true;
  }

  // Whether the rest of this route and the later routes can still reach every unvisited city.
  [[nodiscard]] bool covers(const Lookahead& lookahead, const Set* reachable, Value slack) const {
    const Value bucket = std::min<Value>(buckets_.of(slack), buckets_.count - 1);
    Word missed = 0;
    for (int word = 0; word < kWords; ++word) {
      missed |= unvisited_[word] & ~(reachable[bucket][word] | lookahead.later[bucket][word]);
    }
    return missed == 0;
  }

  // Narrows `heads` to the next cities that leave every unvisited city an arc in and an arc out.
  [[nodiscard]] Set without_stranding(Set heads, const RouteState& route, int from) const {
    if (from == kDepot) return heads;
    Set open = unvisited_;
    add(open, kDepot);

    bool stranded = false;
    const Set tails = within(within(unvisited_, low_out_degree_), active_arcs_.predecessors(from));
    for_each(tails, [&](int city) { stranded |= !shares(open, active_arcs_.successors(city)); });
    if (stranded) return {};

    if (route.vehicle + 1 == instance_.salesmen()) remove(open, kDepot);
    const Set successors =
        within(within(unvisited_, low_in_degree_), active_arcs_.successors(from));
    for_each(successors, [&](int city) {
      if (shares(open, active_arcs_.predecessors(city))) return;
      Set only{};
      add(only, city);
      heads = within(heads, only);
    });
    return heads;
  }

  void offer(Cost total) {
    if (!instance_.longest() && total >= cutoff_) return;
    Plan plan = Plan::empty(instance_);
    for (const Arc& arc : partial_plan_) {
      plan.add_leg(graph_.vehicles[arc.vehicle].salesman, arc.to, arc.facility);
    }
    incumbent_.offer(plan);
    // The incumbent has the last word on every rule. If it refuses the plan, the search goes on.
    if (incumbent_.cost() >= cutoff_) return;
    cutoff_ = incumbent_.cost();
    // Under `longest` the values of the finished routes depend on the cutoff, so the search
    // restarts.
    outdated_ = instance_.longest();
    value_limit_ = outdated_ ? -kInfinity : lagrangian_costs_.value_limit(cutoff_);
  }

  static Set within(Set set, ConstBits other) {
    for (int word = 0; word < kWords; ++word) set[word] &= other[word];
    return set;
  }
  static bool shares(const Set& set, ConstBits other) { return within(set, other) != Set{}; }

  const Graph& graph_;
  const Instance& instance_;
  const ScaledCosts& scaled_costs_;
  const Relaxation& relaxation_;
  const LagrangianCosts& lagrangian_costs_;
  const StopAllocation& allocation_;
  const ActiveArcs& active_arcs_;
  Incumbent& incumbent_;
  Cost cutoff_;
  bool capped_;
  const Packing* packing_;  // the first, if there is any
  RouteCheck route_check_;
  std::vector<std::optional<ResourceBounds>> resource_bounds_;  // by vehicle type
  std::vector<Lookahead> lookaheads_;
  int first_of_last_type_;  // the first vehicle that is identical to all later ones
  Set first_stops_{};       // the cities that can be entered only from the depot
  // Only cities of low degree are checked for stranding, because others are seldom stranded.
  Set low_out_degree_{};
  Set low_in_degree_{};

  SlackBuckets buckets_{};
  Value value_limit_ = 0;
  Work extensions_left_ = 0;
  bool outdated_ = false;
  Set unvisited_{};
  Cost size_left_ = 0;
  Cost skip_sum_ = 0;                    // the cost of the dummy vehicle's route, which comes first
  std::vector<int> facility_uses_left_;  // by facility
  std::vector<Arc> partial_plan_;
  std::vector<ResourceBounds::Segments>
      heads_;  // before each of its arcs, if any resource needs them
};

}  // namespace

bool is_worth_enumerating(const Graph& graph, const ActiveArcs& active_arcs, Work budget) {
  const Work arcs =
      active_arcs.arcs() * std::ssize(graph.vehicles) / std::ssize(graph.vehicle_types);
  return states(graph) <= kMostStates && 10 * arcs <= budget;
}

bool enumerate(const Graph& graph, const ScaledCosts& scaled_costs, const Relaxation& relaxation,
               const ActiveArcs& active_arcs, Cost cutoff, Incumbent& incumbent, Work budget,
               Work& work) {
  const auto run = [&]<int kWords>() {
    return Enumerator<kWords>(graph, scaled_costs, relaxation, active_arcs, cutoff, incumbent)
        .enumerate_all(budget, work);
  };
  if (graph.words == 1) return run.operator()<1>();
  if (graph.words == 2) return run.operator()<2>();
  return graph.words == 4 ? run.operator()<4>() : run.operator()<kMostWords>();
}

}  // namespace lexitour::lagrangian
