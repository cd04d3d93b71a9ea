#include "lagrangian/route_join.hpp"

#include <algorithm>
#include <array>
#include <vector>

#include "lagrangian/route_index.hpp"
#include "lagrangian/route_list.hpp"

namespace lexitour::lagrangian {
namespace {

// With more, there are so many ways to choose the late routes that the join no longer pays.
constexpr int kMostVehicles = 6;
constexpr Work kWorkPerCombination = 15;
constexpr Work kWorkPerLevel = 150;
constexpr Work kWorkPerFacility = 20;

// The routes of a vehicle, which identical vehicles share.
struct IndexedList {
  RouteList list;
  RoutesByCity by_city;
  StopSetFilter filter;
  Work last_growth = 0;  // the work that its last level took
  Work beyond = 0;       // the work spent since then on looking for routes beyond its horizon
};

// The vehicles with one choice of their counts.
struct ExactTeam {
  std::vector<Vehicle> vehicles;
  Value slack = 0;  // what its best walks lose against those with the best counts
};

class RouteJoin {
 public:
  RouteJoin(const Graph& graph, const ExactTeam& exact, const Relaxation& relaxation, Cost cutoff,
            Incumbent& incumbent, Work most_work, Work work)
      : graph_(graph),
        exact_(exact),
        instance_(*graph.instance),
        relaxation_(relaxation),
        incumbent_(incumbent),
        vehicles_(instance_.salesmen()),
        all_stops_((~Word{0} >> (kWordBits - graph.cities)) ^ bit_of(kDepot)),
        cutoff_(cutoff),
        gap_(static_cast<Slack>(relaxation.gap_to(cutoff) - exact.slack)),
        most_work_(most_work),
        work_(work),
        plan_(Plan::empty(instance_)),
        facility_uses_left_(instance_.facility_limits) {}

  bool run(const ActiveArcs& active_arcs) {
    lists_.reserve(vehicles_);
    for (int vehicle = 0; vehicle < vehicles_; ++vehicle) {
      const Vehicle& who = exact_.vehicles[vehicle];
      if (!who.same_as_previous) {
        lists_.push_back({RouteList(graph_, relaxation_, active_arcs, who, gap_),
                          RoutesByCity(graph_.cities), StopSetFilter()});
        grow(lists_.back());
      }
      team_[vehicle].routes = &lists_.back();
      plan_.routes[who.salesman].resize(who.most);
      if (instance_.facilities() > 0) plan_.facilities[who.salesman].resize(who.most + 1);
    }
    for (int next = next_vehicle(); next < vehicles_ && has_budget(); next = next_vehicle()) {
      join_next_level(next);
    }
    return has_budget();
  }

  [[nodiscard]] Work work() const { return work_; }

 private:
  struct Member {
    IndexedList* routes = nullptr;
    int level = 0;          // the routes below this level have been joined
    int count = 0;          // and there are so many of them
    Slack horizon = 0;      // no other route has less slack
    Slack least_slack = 0;  // no route at all has less slack
    RouteList::Route chosen{};
  };

  [[nodiscard]] bool has_budget() const { return work_ <= most_work_; }

  void grow(IndexedList& routes) {
    const Work before = work_;
    routes.list.grow(most_work_, work_);
    routes.filter.extend_to(routes.list.routes(), work_);
    work_ += kWorkPerLevel;
    routes.last_growth = work_ - before;
    routes.beyond = 0;
  }

  // Of the vehicles that could have one of two routes in a plan that are both still to be joined,
  // returns the one that has joined the fewest. Returns the number of vehicles if there is none.
  [[nodiscard]] int next_vehicle() const {
    Slack spare = gap_;
    for (int one = 0; one < vehicles_; ++one) spare -= team_[one].least_slack;
    const auto rise = [&](int one) { return team_[one].horizon - team_[one].least_slack; };
    int next = vehicles_;
    for (int one = 0; one < vehicles_; ++one) {
      if (next < vehicles_ && team_[one].count >= team_[next].count) continue;
      for (int other = 0; other < vehicles_; ++other) {
        if (other != one && rise(one) + rise(other) <= spare) next = one;
      }
    }
    return next;
  }

  // Of two identical vehicles, the first is never at a lower level. So it can be given the route
  // that is joined sooner, and only the last of them needs to come late.
  [[nodiscard]] bool has_later_twin(int vehicle, int other_than) const {
    return vehicle + 1 < vehicles_ && vehicle + 1 != other_than &&
           exact_.vehicles[vehicle + 1].same_as_previous;
  }

  void join_next_level(int vehicle) {
    Member& member = team_[vehicle];
    const RouteList& list = member.routes->list;
    if (member.level == list.levels()) grow(*member.routes);
    if (!has_budget()) return;
    const int end = list.count_below(member.level + 1);
    for (last_ = 0; last_ < vehicles_ && end > member.count; ++last_) {
      if (last_ == vehicle || has_later_twin(last_, last_) || has_later_twin(vehicle, last_))
        continue;
      if (!choose_partners(vehicle)) continue;
      for (int at = member.count; at < end && has_budget(); ++at) {
        member.chosen = list.routes()[at];
        add_partner(0, member.chosen.stops, member.chosen.slack, 0);
        balance(*team_[last_].routes);
      }
    }
    member.count = end;
    member.horizon = list.least_slack(++member.level);
    if (end == 0) member.least_slack = member.horizon;
  }

  // Lists the vehicles besides this one and the last, and indexes those of their routes that fit.
  // Returns false if none can.
  bool choose_partners(int vehicle) {
    const Slack left = gap_ - team_[vehicle].horizon - team_[last_].horizon;
    if (left < 0) return false;
    partner_count_ = 0;
    for (int other = 0; other < vehicles_; ++other) {
      if (other == vehicle || other == last_) continue;
      partners_[partner_count_++] = other;
      IndexedList& routes = *team_[other].routes;
      routes.by_city.extend_to(routes.list.routes().first(count_within(team_[other], left)), work_);
    }
    return true;
  }

  // So many of a vehicle's first routes include all joined ones with at most this slack.
  static int count_within(const Member& member, Slack slack) {
    const RouteList& list = member.routes->list;
    return list.count_below(std::min(member.level, list.level_of(slack) + 1));
  }

  // A listed route is far quicker to find than one beyond the horizon. So a list gets another level
  // whenever the searches beyond it have taken about as much work as that will.
  void balance(IndexedList& routes) {
    if (routes.beyond > routes.last_growth && routes.list.horizon() <= gap_) grow(routes);
  }

  // `before` is the index of the previous partner's route. Identical partners take their routes in
  // falling order.
  void add_partner(int depth, Word taken, Slack slack, int before) {
    if (depth == partner_count_) return add_last(taken, slack);
    const Slack left = gap_ - slack - team_[last_].horizon;
    if (left < 0 || !has_budget()) return;
    Member& partner = team_[partners_[depth]];
    int count = count_within(partner, left);
    if (depth > 0 && partner.routes == team_[partners_[depth - 1]].routes)
      count = std::min(count, before);
    const auto routes = partner.routes->list.routes();
    partner.routes->by_city.for_disjoint(taken, count, work_, [&](int at) {
      const auto [stops, own] = partner.chosen = routes[at];
      if (depth + 1 == partner_count_) return add_last(taken | stops, slack + own);
      add_partner(depth + 1, taken | stops, slack + own, at);
    });
  }

  void add_last(Word taken, Slack slack) {
    work_ += kWorkPerCombination;
    const IndexedList& routes = *team_[last_].routes;
    const Word stops = all_stops_ ^ taken;
    if (gap_ - slack >= routes.list.horizon() || routes.filter.may_have(stops))
      order_last(stops, slack);
  }

  void order_last(Word stops, Slack slack) {
    IndexedList& routes = *team_[last_].routes;
    const Work before = work_;
    routes.list.for_each_order(stops, gap_ - slack, order_of(last_), most_work_, work_,
                               [&](Slack own) {
                                 if (own >= team_[last_].horizon) order_others(0, slack + own);
                                 return slack + team_[last_].horizon <= gap_;
                               });
    routes.beyond += work_ - before;
  }

  std::span<int> order_of(int vehicle) { return plan_.routes[exact_.vehicles[vehicle].salesman]; }

  // The lists keep no orders, so those of the chosen routes are found again. `slack` is the plan's.
  void order_others(int vehicle, Slack slack) {
    if (slack > gap_) return;
    if (vehicle == vehicles_) return choose_facilities(0, 0, slack, 0);
    if (vehicle == last_) return order_others(vehicle + 1, slack);
    const RouteList::Route chosen = team_[vehicle].chosen;
    team_[vehicle].routes->list.for_each_order(chosen.stops, chosen.slack, order_of(vehicle),
                                               most_work_, work_, [&](Slack own) {
                                                 if (own == chosen.slack)
                                                   order_others(vehicle + 1, slack);
                                                 return slack <= gap_;
                                               });
  }

  // Gives each leg from this one on every facility that fits, and offers the plans.
  void choose_facilities(int vehicle, int leg, Value slack, Cost cost) {
    work_ += kWorkPerFacility;
    if (slack > gap_ || !has_budget()) return;
    if (vehicle == vehicles_) return offer(cost);
    const Vehicle& who = exact_.vehicles[vehicle];
    if (leg > who.most) return choose_facilities(vehicle + 1, 0, slack, cost);
    const int from = leg == 0 ? kDepot : order_of(vehicle)[leg - 1];
    const int to = leg == who.most ? kDepot : order_of(vehicle)[leg];
    const int table = instance_.table_of(who.salesman, leg);
    if (facility_uses_left_.empty())
      return choose_facilities(vehicle, leg + 1, slack, cost + instance_.cost(table, from, to));
    const LagrangianCosts& costs = relaxation_.lagrangian_costs();
    const int cell = graph_.cell(from, to);
    const Value least = costs.leg(graph_.matrix_of(graph_.vehicle_types[who.type], leg), cell);
    for (const LagrangianCosts::Option option : costs.options(who.type, cell)) {
      const Cost leg_cost = instance_.cost(table + option.facility, from, to);
      if (leg_cost == kForbidden || facility_uses_left_[option.facility] == 0) continue;
      plan_.facilities[who.salesman][leg] = option.facility;
      --facility_uses_left_[option.facility];
      choose_facilities(vehicle, leg + 1, slack + costs.leg_with(who.type, cell, option) - least,
                        cost + leg_cost);
      ++facility_uses_left_[option.facility];
    }
  }

  void offer(Cost cost) {
    if (cost >= cutoff_) return;
    work_ += 50 * Work{graph_.cities};
    incumbent_.offer(plan_);
    cutoff_ = std::min(cutoff_, incumbent_.cost());
    gap_ = static_cast<Slack>(std::max<Value>(-1, relaxation_.gap_to(cutoff_) - exact_.slack));
  }

  const Graph& graph_;
  const ExactTeam& exact_;
  const Instance& instance_;
  const Relaxation& relaxation_;
  Incumbent& incumbent_;
  int vehicles_;
  Word all_stops_;
  Cost cutoff_;
  Slack gap_;
  Work most_work_;
  Work work_;
  std::vector<IndexedList> lists_;
  std::array<Member, kMostVehicles> team_;

  int last_ = 0;  // the vehicle that makes the remaining stops
  std::array<int, kMostVehicles> partners_{};
  int partner_count_ = 0;
  Plan plan_;
  std::vector<int> facility_uses_left_;
};

// Calls the action with each choice of the counts from this vehicle on whose best walks fit into
// the gap, until it returns false. Identical vehicles take their counts in falling order.
template <class Action>
bool for_each_choice(const Graph& graph, const Relaxation& relaxation, Value gap, ExactTeam& team,
                     int vehicle, int left, const Action& action) {
  if (vehicle == std::ssize(graph.vehicles)) return action();
  const StopAllocation& allocation = relaxation.allocation();
  const Vehicle& who = graph.vehicles[vehicle];
  const bool has_twin = vehicle > 0 && who.same_as_previous;
  const int twin_stops = has_twin ? team.vehicles[vehicle - 1].most : graph.cities;
  const Value before = team.slack;
  for (int stops = who.least; stops <= std::min({who.most, left, twin_stops}); ++stops) {
    team.slack = before + allocation.change(vehicle, left, stops);
    if (team.slack > gap) continue;
    team.vehicles[vehicle] = {who.salesman, who.type, stops, stops, stops == twin_stops};
    if (!for_each_choice(graph, relaxation, gap, team, vehicle + 1, left - stops, action))
      return false;
  }
  return true;
}

}  // namespace

bool can_join_routes(const Graph& graph) {
  const Instance& instance = *graph.instance;
  return graph.words == 1 && !instance.longest() && instance.dummy == kNoSalesman &&
         instance.salesmen() >= 2 && instance.salesmen() <= kMostVehicles &&
         std::ranges::all_of(graph.vehicles, [](const Vehicle& who) { return who.least > 0; });
}

bool join_routes(const Graph& graph, const Relaxation& relaxation, const ActiveArcs& active_arcs,
                 Cost cutoff, Incumbent& incumbent, Work budget, Work& work) {
  const Value gap = relaxation.gap_to(cutoff);
  if (gap >= RouteList::kLargestGap) return false;
  const Work most_work = work + budget;
  ExactTeam team{graph.vehicles};
  return for_each_choice(graph, relaxation, gap, team, 0, graph.cities - 1, [&] {
    cutoff = std::min(cutoff, incumbent.cost());
    if (team.slack > relaxation.gap_to(cutoff)) return true;
    RouteJoin join(graph, team, relaxation, cutoff, incumbent, most_work, work);
    const bool done = join.run(active_arcs);
    work = join.work();
    return done;
  });
}

}  // namespace lexitour::lagrangian
