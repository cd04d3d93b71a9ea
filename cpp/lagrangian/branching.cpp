#include "lagrangian/branching.hpp"

#include <algorithm>
#include <functional>

#include "model/require.hpp"

namespace lexitour::lagrangian {
namespace {

// The weights of the kinds of candidate, relative to a leg between two stops.
constexpr double kDepotLegWeight = 0.8;
constexpr double kVisitWeight = 0.75;
constexpr double kFacilityWeight = 0.3;
// Forbidding a leg changes less than forcing it, so the best leg has a flow a little above a half.
constexpr double kDownBranchWeight = 1.6;

class CandidateRanking {
 public:
  CandidateRanking(const Graph& graph, const PrimalEstimate& primal, const ActiveArcs& active_arcs,
                   int most)
      : graph_(graph), primal_(primal), active_arcs_(active_arcs), most_(most) {}

  std::vector<BranchingCandidate> most_fractional() {
    for (int city = 0; city < graph_.cities; ++city) {
      for_each(active_arcs_.successors(city), [&](int to) {
        rank_leg(city, to);
        rank_facilities(city, to);
      });
      if (city != kDepot && (graph_.by_leg || graph_.vehicle_types.size() > 1)) rank_visits(city);
    }
    return best_;
  }

 private:
  void rank(const BranchingCandidate& candidate, double yes, double no, double weight) {
    // If the estimate is integral, the second term breaks the tie in favour of what it uses.
    const double score = weight * std::max(0.0, std::min(yes, no)) + 1e-3 * yes;
    if (std::ssize(best_) == most_) {
      if (score <= scores_.back()) return;
      scores_.pop_back();
      best_.pop_back();
    }
    const auto place = std::ranges::upper_bound(scores_, score, std::greater());
    best_.insert(best_.begin() + (place - scores_.begin()), candidate);
    scores_.insert(place, score);
  }

  void rank_leg(int from, int to) {
    if (active_arcs_.is_forced(from, to)) return;
    double yes = primal_.leg(from, to);
    const bool both_ways = graph_.symmetric && has(active_arcs_.successors(to), from);
    if (both_ways) {
      const double back = primal_.leg(to, from);
      if (back > yes && !active_arcs_.is_forced(to, from)) return;
      yes += back;
    }
    rank(LegCandidate{from, to, both_ways ? 1 : 0}, std::min(yes, 1.0),
         kDownBranchWeight * (1 - yes), from == kDepot || to == kDepot ? kDepotLegWeight : 1);
  }

  void rank_facilities(int from, int to) {
    const int facilities = graph_.instance->facilities();
    const auto serves = [&](int facility) { return has(active_arcs_.served(facility, from), to); };
    int options = 0;
    for (int facility = 0; facility < facilities; ++facility) options += serves(facility) ? 1 : 0;
    for (int facility = 0; facility < facilities && options > 1; ++facility) {
      if (!serves(facility)) continue;
      const double yes = primal_.option(facility, from, to);
      rank(FacilityCandidate{from, to, facility}, yes, primal_.leg(from, to) - yes,
           kFacilityWeight);
    }
  }

  // Ranks the candidates on which vehicle type visits the city and, if costs are by leg, how early.
  void rank_visits(int city) {
    const auto is_open = [&](int layer) { return has(active_arcs_.tails(layer), city); };
    int open_layers = 0;
    for (int layer = 0; layer < graph_.layers; ++layer) open_layers += is_open(layer) ? 1 : 0;
    for (int number = 0; number < std::ssize(graph_.vehicle_types); ++number) {
      const VehicleType& type = graph_.vehicle_types[number];
      const int last_layer = type.first_layer + type.most;
      double yes = 0;
      int open = 0;
      for (int layer = type.first_layer; layer <= last_layer; ++layer) {
        yes += primal_.visit(layer, city);
        open += is_open(layer) ? 1 : 0;
        if (open == 0 || open == open_layers || (layer < last_layer && !graph_.by_leg)) continue;
        rank(VisitCandidate{city, number, layer - type.first_layer}, yes, 1 - yes, kVisitWeight);
      }
    }
  }

  const Graph& graph_;
  const PrimalEstimate& primal_;
  const ActiveArcs& active_arcs_;
  int most_;
  std::vector<BranchingCandidate> best_;
  std::vector<double> scores_;
};

template <class Action>
void for_orbit(const Node& node, int city, Action action) {
  for (int other = 0; other < std::ssize(node.orbit_of); ++other) {
    if (node.orbit_of[other] == node.orbit_of[city]) action(other);
  }
}

void give_own_orbit(Node& node, int city) { node.orbit_of[city] = -1 - city; }

// Forbids the leg between all cities that are interchangeable with its ends. If a plan uses one of
// those legs, then a plan of the same cost uses this very leg, and that plan is in the child that
// forces it. This is the idea of Ostrowski, Linderoth, Rossi and Smriglio (2011), "Orbital
// branching".
void drop_leg_orbit(Node& node, int from, int to) {
  for_orbit(node, from, [&](int tail) {
    for_orbit(node, to, [&](int head) { node.active_arcs.drop_leg(tail, head); });
  });
}

void force_leg(Node& node, int from, int to) {
  node.active_arcs.force_leg(from, to);
  give_own_orbit(node, from);
  give_own_orbit(node, to);
  node.reversible = false;
}

// With symmetric costs, forbidding only one direction would not raise the bound, so the first child
// forbids both, and there is one child for forcing each direction. While routes are still
// reversible those two children mirror each other, and one of them is enough.
std::vector<Node> make_children(const Graph& /*graph*/, const Node& node, LegCandidate leg) {
  const bool both_ways = leg.both_ways == 1;
  std::vector<Node> children(both_ways && !node.reversible ? 3 : 2, node);
  drop_leg_orbit(children.front(), leg.from, leg.to);
  if (both_ways) drop_leg_orbit(children.front(), leg.to, leg.from);
  if (children.size() == 3) {
    drop_leg_orbit(children[1], leg.from, leg.to);
    force_leg(children[1], leg.to, leg.from);
  }
  force_leg(children.back(), leg.from, leg.to);
  return children;
}

std::vector<Node> make_children(const Graph& graph, const Node& node, VisitCandidate visit) {
  std::vector<Node> children(2, node);
  const int first_layer = graph.vehicle_types[visit.type].first_layer;
  for (int layer = 0; layer < graph.layers; ++layer) {
    if (first_layer <= layer && layer <= first_layer + visit.stops) {
      for_orbit(node, visit.city,
                [&](int equivalent) { children[0].active_arcs.drop_visit(layer, equivalent); });
    } else {
      children[1].active_arcs.drop_visit(layer, visit.city);
    }
  }
  give_own_orbit(children[1], visit.city);
  return children;
}

std::vector<Node> make_children(const Graph& graph, const Node& node, FacilityCandidate use) {
  std::vector<Node> children(2, node);
  for (int facility = 0; facility < graph.instance->facilities(); ++facility) {
    children[facility == use.facility ? 0 : 1].active_arcs.drop_facility(facility, use.from,
                                                                         use.to);
  }
  for (Node& child : children) {
    give_own_orbit(child, use.from);
    give_own_orbit(child, use.to);
    child.reversible = false;
  }
  return children;
}

BranchingCandidate candidate_of(const Graph& graph, const Decision& decision) {
  const auto [kind, first, second, third, choice] = decision;
  const auto below = [](int value, auto end) {
    require(0 <= value && value < end, "no such branching candidate");
    return value;
  };
  const int city = below(first, graph.cities);
  if (below(kind, 3) == 0) return LegCandidate{city, below(second, graph.cities), below(third, 2)};
  if (kind == 1) {
    const int type = below(second, std::ssize(graph.vehicle_types));
    return VisitCandidate{city, type, below(third, graph.vehicle_types[type].most + 1)};
  }
  return FacilityCandidate{city, below(second, graph.cities),
                           below(third, graph.instance->facilities())};
}

}  // namespace

std::vector<BranchingCandidate> branching_candidates(const Graph& graph,
                                                     const PrimalEstimate& primal,
                                                     const ActiveArcs& active_arcs, int most) {
  return CandidateRanking(graph, primal, active_arcs, most).most_fractional();
}

std::optional<BranchingCandidate> likeliest_leg(const Graph& graph, const PrimalEstimate& primal,
                                                const ActiveArcs& active_arcs) {
  std::optional<BranchingCandidate> best;
  double most = 0;
  for (int from = 0; from < graph.cities; ++from) {
    for_each(active_arcs.successors(from), [&](int to) {
      if (primal.leg(from, to) <= most || active_arcs.is_forced(from, to)) return;
      most = primal.leg(from, to);
      best = LegCandidate{from, to, 0};
    });
  }
  return best;
}

std::vector<Node> split(const Graph& graph, const Node& node, const BranchingCandidate& candidate) {
  const auto children_of = [&](auto chosen) {
    const auto [first, second, third] = chosen;
    std::vector<Node> children = make_children(graph, node, chosen);
    for (int choice = 0; choice < std::ssize(children); ++choice) {
      children[choice].branching_path.push_back(
          {static_cast<int>(candidate.index()), first, second, third, choice});
    }
    return children;
  };
  return std::visit(children_of, candidate);
}

Node child_for(const Graph& graph, const Node& node, const Decision& decision) {
  std::vector<Node> children = split(graph, node, candidate_of(graph, decision));
  require(0 <= decision.back() && decision.back() < std::ssize(children), "no such child node");
  return std::move(children[decision.back()]);
}

}  // namespace lexitour::lagrangian
