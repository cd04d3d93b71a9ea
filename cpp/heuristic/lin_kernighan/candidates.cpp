#include "heuristic/lin_kernighan/candidates.hpp"

#include <algorithm>
#include <tuple>

namespace lexitour::heuristic::lin_kernighan {
namespace {

constexpr std::size_t kByAlpha = 5;
// A directed graph leaves no choice of the edge to remove, so there is time for more to add.
constexpr std::size_t kByAlphaIfDirected = 7;

double squared(Cost cost) { return static_cast<double>(cost) * static_cast<double>(cost); }

}  // namespace

Task Candidates::choose(const RouteGraph& graph, const SparseGraph& sparse, const OneTree& tree) {
  const int nodes = graph.nodes();
  most_by_alpha_ = graph.is_directed() ? kByAlphaIfDirected : kByAlpha;
  candidates_.resize(nodes * kMostCandidates);
  alphas_.resize(nodes * kMostCandidates);
  counts_.assign(nodes, 0);
  const std::vector<OneTree::Entry>& entries = tree.entries();
  std::vector<int> ranks(nodes, nodes);
  std::vector<int> peaks;  // the ranks of the entries that are heavier than all since
  for (int rank = 0; const auto [entry_weight, node] : entries) {
    while (!peaks.empty() && entries[peaks.back()].weight <= entry_weight) peaks.pop_back();
    peaks.push_back(rank);
    for (const Edge& edge : sparse.at(node)) {
      if (ranks[edge.to] > rank || graph.is_fixed(node, edge.to)) continue;
      const Cost weight = edge.cost + graph.multipliers[node] + graph.multipliers[edge.to];
      const Cost alpha = weight - entries[*std::ranges::upper_bound(peaks, ranks[edge.to])].weight;
      offer(node, {weight, edge.to}, alpha);
      offer(edge.to, {weight, node}, alpha);
    }
    ranks[node] = rank++;
    co_yield 25 * std::ssize(sparse.at(node));
  }
  offer_edges_of(RouteGraph::kStart, graph);
  offer_edges_of(RouteGraph::kEnd, graph);
  alphas_ = std::vector<Cost>();
  for (int node = 0; node < nodes; ++node) {
    if (!graph.is_directed()) add_bridges(node, graph, sparse);
    std::ranges::sort(std::span(candidates_).subspan(node * kMostCandidates, counts_[node]), {},
                      [](const Candidate& own) { return std::pair(own.weight, own.to); });
    co_yield 400;
  }
}

void Candidates::offer(int node, Candidate candidate, Cost alpha) {
  const std::size_t first = node * kMostCandidates;
  const std::size_t end = first + counts_[node];
  for (std::size_t at = first; at < end; ++at) {
    if (std::tie(alpha, candidate.weight) >= std::tie(alphas_[at], candidates_[at].weight))
      continue;
    std::swap(alpha, alphas_[at]);
    std::swap(candidate, candidates_[at]);
  }
  if (counts_[node] == most_by_alpha_) return;
  alphas_[end] = alpha;
  candidates_[end] = candidate;
  ++counts_[node];
}

// The multipliers are slow to price a whole cluster, so alpha-nearness misses edges between
// clusters. These are the edges of the Gabriel graph: no stop lies in the circle that one spans.
void Candidates::add_bridges(int node, const RouteGraph& graph, const SparseGraph& sparse) {
  for (const Edge& edge : sparse.at(node)) {
    if (counts_[node] == kMostCandidates) return;
    if (std::ranges::count(at(node), edge.to, &Candidate::to) > 0) continue;
    const auto lies_between = [&](const Edge& other) {
      return other.cost < edge.cost &&
             squared(other.cost) + squared(graph.cost(other.to, edge.to)) <= squared(edge.cost);
    };
    if (std::ranges::any_of(sparse.at(node), lies_between)) continue;
    candidates_[node * kMostCandidates + counts_[node]++] = {graph.weight(node, edge.to), edge.to};
  }
}

void Candidates::offer_edges_of(int terminal, const RouteGraph& graph) {
  std::vector<Candidate> edges;
  for (int node = RouteGraph::kFirstStop; node < graph.nodes(); ++node) {
    if (graph.may_join(terminal, node)) edges.push_back({graph.weight(terminal, node), node});
  }
  const Cost lightest = std::ranges::min(edges, {}, &Candidate::weight).weight;
  for (const auto [weight, node] : edges) {
    offer(terminal, {weight, node}, weight - lightest);
    offer(node, {weight, terminal}, weight - lightest);
  }
}

}  // namespace lexitour::heuristic::lin_kernighan
