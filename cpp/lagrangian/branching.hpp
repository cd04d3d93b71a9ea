// The branching rules: the candidates that a node can branch on, and the children that each gives.
#pragma once

#include <optional>
#include <variant>
#include <vector>

#include "lagrangian/node.hpp"
#include "lagrangian/primal_estimate.hpp"

namespace lexitour::lagrangian {

// Branches on whether a leg is used, in any layer.
struct LegCandidate {
  int from;
  int to;
  int both_ways;  // 1 if the child that forbids the leg also forbids its reverse
};

// Branches on whether a vehicle of this type visits the city as one of its first `stops` stops.
struct VisitCandidate {
  int city;
  int type;
  int stops;
};

// Branches on whether a leg, if it is used at all, is used with this facility.
struct FacilityCandidate {
  int from;
  int to;
  int facility;
};

// Checkpoints store the index of a kind in this list and the index of a child, so neither order may
// change.
using BranchingCandidate = std::variant<LegCandidate, VisitCandidate, FacilityCandidate>;

// Returns up to `most` candidates, those that are most fractional in the primal estimate first.
std::vector<BranchingCandidate> branching_candidates(const Graph& graph,
                                                     const PrimalEstimate& primal,
                                                     const ActiveArcs& active_arcs, int most);

// The leg that the primal estimate uses most, among those that are not forced yet.
std::optional<BranchingCandidate> likeliest_leg(const Graph& graph, const PrimalEstimate& primal,
                                                const ActiveArcs& active_arcs);

// Returns the children, with the most promising last. Each has fewer arcs than the node. For every
// plan of the node, some child contains that plan or a symmetric one of the same cost.
std::vector<Node> split(const Graph& graph, const Node& node, const BranchingCandidate& candidate);

// Returns the child that a stored decision leads to. Throws if split() could not have made it.
Node child_for(const Graph& graph, const Node& node, const Decision& decision);

}  // namespace lexitour::lagrangian
