#include "pricing/buckets/pricer.hpp"

#include <algorithm>
#include <utility>

#include "model/require.hpp"
#include "pricing/buckets/enumeration.hpp"

namespace lexitour::pricing::buckets {
namespace {

constexpr Work kWorkBetweenPauses = 2'000'000;
constexpr Work kWorkToSetUpALeg = 80;
// The best routes are much alike, and the LP gains more from some through each city.
constexpr std::size_t kRoutesACity = 3;
constexpr int kBeamOfACity = 240;

}  // namespace

void Pricer::begin_pricing(bool is_heuristic) {
  reset();
  if (!graph_.may_overflow) task_ = price(is_heuristic);
}

void Pricer::begin_fixing(Cost gap) {
  reset();
  gap_ = gap;
  if (!graph_.may_overflow) task_ = fix();
}

void Pricer::begin_enumeration(std::size_t most_paths) {
  require(is_fixed_, "enumeration must follow reduced-cost fixing");
  require(!graph_.others.is_relaxed(), "enumeration needs segments that decide a route");
  complete_ = false;
  task_ = enumerate(most_paths);
}

void Pricer::reset() {
  task_ = {};
  bounds_.clear();
  passes_.clear();
  routes_.clear();
  surviving_arcs_.clear();
  complete_ = is_fixed_ = false;
}

// Runs a whole pass. Unless that fails, its bounds become the last ones.
Task Pricer::add_bounds(bool forwards, Labelling::Settings settings) {
  Labelling& pass = passes_.emplace_back(graph_, forwards, settings);
  for (Task task = pass.settle_all(); !task.done();) co_yield task.step();
  Work work = 0;
  if (!pass.has_failed()) bounds_.emplace_back(graph_, pass, work);
  co_yield work;
}

// The side with fewer labels goes on, until the two meet (Tilk, Rothenbächer, Gschwind and Irnich
// 2017, "Asymmetry matters: dynamic half-way points in bidirectional labeling").
Task Pricer::price(bool is_heuristic) {
  co_yield kWorkToSetUpALeg* std::ssize(graph_.network.legs);
  const int sides = graph_.is_symmetric ? 1 : 2;
  for (int side = 0; side < sides && !is_heuristic; ++side) {
    for (Task task = add_bounds(side == 1, {.is_relaxed = true}); !task.done();)
      co_yield task.step();
    if (passes_.back().has_failed()) co_return;
  }
  const auto add_pass = [&](int side) -> Labelling& {
    Labelling::Settings settings;
    if (is_heuristic) {
      settings.beam = std::max(2, kBeamOfACity / graph_.buckets());
    } else {
      settings.bounds = &bounds_[side];
    }
    return passes_.emplace_back(graph_, side == 0, settings);
  };
  Labelling& heads = add_pass(0);
  Labelling& tails = sides == 1 ? heads : add_pass(1);
  while (heads.settled_buckets() + tails.settled_buckets() < graph_.buckets()) {
    Labelling& pass = heads.size() <= tails.size() ? heads : tails;
    for (Task task = pass.settle_next_bucket(); !task.done();) co_yield task.step();
    if (pass.has_failed()) co_return;
  }
  for (const Subtype subtype : graph_.network.subtypes) {
    for (Task task = join(&heads, &tails, subtype); !task.done();) co_yield task.step();
  }
  const auto key = [](const Route& own) {
    return std::tie(own.reduced_cost, own.stops, own.facilities);
  };
  std::ranges::sort(routes_, {}, key);
  routes_.erase(std::ranges::unique(routes_, {}, key).begin(), routes_.end());
  complete_ = true;
}

// Every route has a first arc that leaves the settled heads. Its tail from there is settled.
Task Pricer::join(const Labelling* heads, const Labelling* tails, Subtype subtype) {
  std::vector<std::vector<Join>> best(graph_.network.cities);
  std::vector<Cost> thresholds(graph_.network.cities);
  const bool has_leasts = graph_.others.has_leasts();
  Work work = 0;
  for (const std::vector<Extension>& extensions : heads->pending()) {
    for (const Extension head : extensions) {
      const Arc& arc = heads->side().arcs[head.arc];
      const Label moved = heads->label(head.label).moved(heads->side(), arc);
      // The sum has the highest convexity dual that suits the route, which may be another's.
      const auto keep = [&](Cost sum, const Label& tail) {
        const int stops = moved.stops + tail.stops;
        const Cost reduced_cost = sum - graph_.offset(stops);
        const Join join{reduced_cost, head, tail.number};
        if (!graph_.suits(subtype, stops) ||
            reduced_cost - subtype.convexity_dual >= thresholds[arc.to] ||
            (has_leasts && falls_short(route_of(*heads, *tails, join))))
          return true;
        std::vector<Join>& own = best[arc.to];
        own.insert(std::ranges::upper_bound(own, reduced_cost, {}, &Join::reduced_cost), join);
        if (own.size() > kRoutesACity) own.pop_back();
        if (own.size() == kRoutesACity) {
          thresholds[arc.to] = own.back().reduced_cost - subtype.convexity_dual;
        }
        return true;
      };
      work += 15;
      tails->for_each_completion(moved,
                                 graph_.has_segments ? &heads->segments(head.label) : nullptr, arc,
                                 thresholds[arc.to], work, keep);
      if (work > kWorkBetweenPauses) co_yield std::exchange(work, 0);
    }
  }
  for (const std::vector<Join>& own : best) {
    for (const Join& join : own) routes_.push_back(route_of(*heads, *tails, join));
  }
  co_yield work + 1000 * std::ssize(routes_);
}

Route Pricer::route_of(const Labelling& heads, const Labelling& tails, Join join) const {
  const Network& network = graph_.network;
  std::vector<int> legs = heads.legs_back(join.head.label);
  std::ranges::reverse(legs);
  legs.push_back(heads.side().arcs[join.head.arc].leg);
  for (const int leg : tails.legs_back(join.tail)) {
    legs.push_back(graph_.is_symmetric ? network.reverses[leg] : leg);
  }
  Route route{join.reduced_cost, {}, {}};
  for (const int leg : legs) {
    route.stops.push_back(network.legs[leg].to);
    route.facilities.push_back(network.facilities[leg]);
  }
  route.stops.pop_back();
  if (graph_.is_symmetric && route.stops.front() > route.stops.back()) {
    std::ranges::reverse(route.stops);
    std::ranges::reverse(route.facilities);
  }
  return route;
}

// Only sums over the stops have leasts.
bool Pricer::falls_short(const Route& route) const {
  Resources::Sums sums;
  for (const int city : route.stops) sums = sums + graph_.others.at_stop(city);
  return graph_.others.falls_short(graph_.network.salesman, sums, true);
}

// The passes alternate in direction and end backwards. Each gives the next its completion bounds.
Task Pricer::fix() {
  for (int turn = 0; turn < (graph_.is_symmetric ? 2 : 3); ++turn) {
    const Labelling::Settings settings =
        turn == 0 ? Labelling::Settings{.is_relaxed = true}
                  : Labelling::Settings{.bounds = &bounds_.back(), .threshold = gap_};
    for (Task task = add_bounds(turn == 1, settings); !task.done();) co_yield task.step();
    if (passes_.back().has_failed()) co_return;
  }
  const Labelling& heads = passes_[1];
  const Side& side = heads.side();
  Work work = 0;
  for (int city = 0; city < graph_.network.cities; ++city) {
    for (int at = side.first_arc[city]; at < side.first_arc[city + 1]; ++at) {
      const Arc& arc = side.arcs[at];
      if (graph_.is_symmetric && arc.to < city) continue;
      if (survives(heads, city, arc, work)) {
        surviving_arcs_.push_back(arc.leg);
        if (graph_.is_symmetric) surviving_arcs_.push_back(graph_.network.reverses[arc.leg]);
      }
      if (work > kWorkBetweenPauses) co_yield std::exchange(work, 0);
    }
  }
  complete_ = is_fixed_ = true;
  co_yield work;
}

bool Pricer::survives(const Labelling& heads, int city, const Arc& arc, Work& work) const {
  const CompletionBounds& tails = bounds_.back();
  for (int own = 0; own <= graph_.last_class; ++own) {
    for (const Label& head : heads.labels(city, own)) {
      work += 6;
      const Label moved = head.moved(heads.side(), arc);
      if (!moved.may_stop_at(graph_, heads.side(), arc.to) ||
          moved.reduced_cost + tails.at(arc.to, moved.stops, moved.levels[0]) >= gap_)
        continue;
      const Segments* segments = graph_.has_segments ? &heads.segments(head.number) : nullptr;
      if (tails.labelling().can_complete(moved, segments, arc, gap_, work)) return true;
    }
  }
  return false;
}

Task Pricer::enumerate(std::size_t most_paths) {
  Enumeration enumeration(graph_, bounds_.back(), gap_);
  for (Task task = enumeration.run(most_paths); !task.done();) co_yield task.step();
  complete_ = enumeration.is_complete();
  if (complete_) routes_ = enumeration.take_routes();
}

}  // namespace lexitour::pricing::buckets
