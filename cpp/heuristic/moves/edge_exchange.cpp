#include "heuristic/moves/edge_exchange.hpp"

#include <algorithm>
#include <array>
#include <utility>

namespace lexitour::heuristic {
namespace {

constexpr int kNeighboursTried = 6;
constexpr double kShareOfFarExchanges = 0.05;
constexpr double kShareOfRouteSwaps = 0.03;

}  // namespace

bool EdgeExchange::try_move(int city, double threshold, CrossExchanges cross_exchanges,
                            Work& work) {
  work += 70;
  if (!solution_->visits(city)) return false;
  threshold_ = threshold;
  cross_exchanges_ = cross_exchanges;
  const int cities = instance_->cities;
  const Cut first = cut_at(city, random_->below(2) == 0, work);
  // Where the leg sets the cost, a move can gain without cheaper new legs.
  const double doubt = instance_->by == CostKind::kLeg ? neighbours_->typical_detour() : 0;
  const auto join = [&](int node) {
    if (!solution_->visits(node)) return false;
    const double gain =
        threshold + doubt + first.cost - new_leg_cost(first, city, solution_->city_of(node));
    return gain > 0 && node != city && try_second_cut(first, node, gain, work);
  };
  if (instance_->rules.tell_routes_apart() && random_->share() < kShareOfRouteSwaps) {
    return try_other_salesman(first, work);
  }
  const auto near = neighbours_->compatible(city);
  // A route with slack can relieve the dearest one, though its way there is long.
  if (instance_->longest() && random_->share() < kShareOfFarExchanges) {
    const int salesman = random_->below(instance_->salesmen());
    const int node =
        random_->below(2) == 0 ? solution_->depot_of(salesman) : 1 + random_->below(cities - 1);
    if (!solution_->visits(node)) return false;
    const Cut second = cut_at(node, random_->below(2) == 0, work);
    return second.salesman != first.salesman && try_two(first, second, work);
  }
  // The depot and far cities are in no list, but a long leg may be best mended by them.
  const int draw = random_->below(8);
  if (draw == 0 || near.empty())
    return join(solution_->depot_of(random_->below(instance_->salesmen())));
  if (draw == 1) return join(1 + random_->below(cities - 1));
  const int listed = static_cast<int>(near.size());
  return join(near[random_->below(draw == 2 ? listed : std::min(listed, kNeighboursTried))]);
}

EdgeExchange::Cut EdgeExchange::cut_at(int node, bool onwards, Work& work) const {
  const int salesman = solution_->salesman_of(node);
  const IndexedRoute& route = solution_->indexed(salesman, work);
  const int city = solution_->city_of(node);
  const int depot_rank = onwards ? 0 : stops(salesman) + 1;
  const int leg = (city == kDepot ? depot_rank : solution_->rank(city)) - (onwards ? 0 : 1);
  return {salesman, leg, city, route.cities[onwards ? leg + 1 : leg], route.leg_cost(leg), onwards};
}

// What a new leg between two cities may cost, if it is taken in place of this cut.
double EdgeExchange::new_leg_cost(const Cut& like, int city, int other) const {
  const double there = (*arc_costs_)(like.salesman, like.leg, city, other);
  return instance_->reversible
             ? there
             : std::min(there, (*arc_costs_)(like.salesman, like.leg, other, city));
}

// Two salesmen swap routes, and the first route may start anew at the cut. Or one does so alone.
bool EdgeExchange::try_other_salesman(const Cut& cut, Work& work) {
  const int a = cut.salesman;
  const int b = random_->below(4) == 0 ? a : random_->below(instance_->salesmen());
  const int leg = random_->below(2) == 0 ? cut.leg : 0;
  const bool reversed = random_->below(2) == 0;
  Substring early{a, leg + 1, stops(a), reversed};
  Substring late{a, 1, leg, reversed};
  if (reversed) std::swap(early, late);
  if (a == b) return splicer_.try_splices({{a, {early, late}}}, threshold_, work);
  return splicer_.try_splices({{b, {early, late}}, {a, {{b, 1, stops(b)}}}}, threshold_, work);
}

bool EdgeExchange::try_second_cut(const Cut& first, int node, double gain, Work& work) {
  const bool side = random_->below(2) == 0;
  for (const bool onwards : {side, !side}) {
    const Cut second = cut_at(node, onwards, work);
    const bool one_route = second.salesman == first.salesman;
    if (second.far == first.near && (one_route || first.near != kDepot)) return false;
    if (one_route && second.leg == first.leg) continue;
    const double open_gain = gain + second.cost;
    const double closed_gain = open_gain - new_leg_cost(second, second.far, first.far);
    if (closed_gain > 0 && try_two(first, second, work)) return true;
    if (!one_route &&
        cross_exchange_.try_exchange(cross_exchanges_, {first.salesman, first.leg, first.onwards},
                                     {second.salesman, second.leg, !second.onwards}, closed_gain,
                                     threshold_, work))
      return true;
    if (second.far != kDepot && try_third_cut(first, second, open_gain, work)) return true;
  }
  return false;
}

bool EdgeExchange::try_third_cut(const Cut& first, const Cut& second, double gain, Work& work) {
  const auto near = neighbours_->of(second.far);
  for (const int city : near.first(std::min<std::size_t>(near.size(), kNeighboursTried))) {
    if (!solution_->visits(city)) continue;
    const double left = gain - new_leg_cost(second, second.far, city);
    work += 25;
    if (left <= 0) return false;
    for (const bool onwards : {false, true}) {
      const Cut third = cut_at(city, onwards, work);
      if (third.far == second.far || left + third.cost <= new_leg_cost(third, third.far, first.far))
        continue;
      if (try_three(first, second, third, work)) return true;
    }
  }
  return false;
}

bool EdgeExchange::try_two(Cut one, Cut other, Work& work) {
  const int a = one.salesman;
  const int b = other.salesman;
  const auto attempt = [&](std::initializer_list<Splice> splices) {
    return splicer_.try_splices(splices, threshold_, work);
  };
  if (a == b) {
    const auto [early, late] = std::minmax(one.leg, other.leg);
    return late > early + 1 &&
           attempt({{a, {{a, 1, early}, {a, early + 1, late, true}, {a, late + 1, stops(a)}}}});
  }
  const auto head = [](Cut cut, bool reversed) {
    return Substring{cut.salesman, 1, cut.leg, reversed};
  };
  const auto tail = [&](Cut cut, bool reversed) {
    return Substring{cut.salesman, cut.leg + 1, stops(cut.salesman), reversed};
  };
  return attempt({{a, {head(one, false), tail(other, false)}},
                  {b, {head(other, false), tail(one, false)}}}) ||
         attempt({{a, {head(one, false), head(other, true)}},
                  {b, {tail(one, true), tail(other, false)}}}) ||
         attempt({{b, {head(one, false), tail(other, false)}},
                  {a, {head(other, false), tail(one, false)}}}) ||
         attempt({{b, {head(one, false), head(other, true)}},
                  {a, {tail(one, true), tail(other, false)}}});
}

bool EdgeExchange::try_three(Cut one, Cut two, Cut three, Work& work) {
  std::array cuts{one, two, three};
  std::ranges::sort(cuts, {}, [](const Cut& cut) { return std::pair(cut.salesman, cut.leg); });
  // The two cuts that share a route go first.
  if (cuts[0].salesman != cuts[1].salesman) std::ranges::rotate(cuts, cuts.begin() + 1);
  const int a = cuts[0].salesman;
  const int b = cuts[2].salesman;
  if (cuts[1].salesman != a || cuts[0].leg == cuts[1].leg) return false;
  const auto attempt = [&](std::initializer_list<Splice> splices) {
    return splicer_.try_splices(splices, threshold_, work);
  };
  const auto flipped = [](Substring substring) {
    substring.reversed = true;
    return substring;
  };
  const Substring head{a, 1, cuts[0].leg};
  const Substring moved{a, cuts[0].leg + 1, cuts[1].leg};
  const Substring end{b, cuts[2].leg + 1, stops(b)};
  if (a != b) {
    const Substring rest{a, cuts[1].leg + 1, stops(a)};
    const Substring start{b, 1, cuts[2].leg};
    return attempt({{a, {head, rest}}, {b, {start, moved, end}}}) ||
           attempt({{a, {head, rest}}, {b, {start, flipped(moved), end}}});
  }
  if (cuts[1].leg == cuts[2].leg) return false;
  const Substring passed{a, cuts[1].leg + 1, cuts[2].leg};
  return attempt({{a, {head, passed, moved, end}}}) ||
         attempt({{a, {head, passed, flipped(moved), end}}}) ||
         attempt({{a, {head, flipped(passed), moved, end}}}) ||
         (moved.last > moved.first && passed.last > passed.first &&
          attempt({{a, {head, flipped(moved), flipped(passed), end}}}));
}

}  // namespace lexitour::heuristic
