#include "heuristic/lin_kernighan/tour.hpp"

#include <algorithm>
#include <cassert>

#include "model/random.hpp"

namespace lexitour::heuristic::lin_kernighan {
namespace {

std::uint64_t hash_of(int one, int other) {
  const auto [low, high] = std::minmax(one, other);
  return scramble(static_cast<std::uint64_t>(low) << 32U | static_cast<std::uint64_t>(high));
}

}  // namespace

void Tour::assign(std::vector<int> path) {
  links_.resize(path.size());
  for (int before = path.back(); const int node : path) {
    const Cost weight = graph_->is_fixed(before, node) ? 0 : graph_->weight(before, node);
    links_[node].nodes[0] = before;
    links_[before].nodes[1] = node;
    links_[node].weights[0] = links_[before].weights[1] = weight;
    before = node;
  }
  order_.assign(std::move(path));
  journal_.clear();
  hash_ = 0;
}

// Follows the new path from the first cut on, and lists the stretches between the cuts as it meets
// them. If it leaves by the last cut before it has met them all, the others form loops.
bool Tour::allows(const Exchange& exchange) {
  const int edges = exchange.edges();
  if (std::ssize(cuts_) < edges) {
    cuts_.resize(edges);
    sorted_cuts_.resize(edges);
    stretches_.resize(edges);
  }
  for (int edge = 0; edge < edges; ++edge) {
    const int one = position(exchange.ends[2 * edge]);
    const int other = position(exchange.ends[2 * edge + 1]);
    cuts_[edge] = {std::max(one, other), 2 * edge + (one < other ? 0 : 1), 0};
  }
  for (int edge = 0; edge < edges; ++edge) {
    int rank = 0;
    for (int other = 0; other < edges; ++other) {
      rank += cuts_[other].position < cuts_[edge].position ? 1 : 0;
    }
    cuts_[edge].rank = rank;
    sorted_cuts_[rank] = edge;
  }
  int end = cuts_[sorted_cuts_[0]].left;
  for (int count = 0; count < edges - 1; ++count) {
    end = exchange.mate(end);
    const Cut& entry = cuts_[end / 2];
    const bool goes_back = end == entry.left;
    if (!goes_back && entry.rank == edges - 1) return false;
    const Cut& exit = cuts_[sorted_cuts_[entry.rank + (goes_back ? -1 : 1)]];
    stretches_[count] = {std::min(entry.position, exit.position),
                         std::max(entry.position, exit.position), goes_back};
    end = goes_back ? exit.left ^ 1 : exit.left;
  }
  return true;
}

Cost Tour::apply(const Exchange& exchange, Work& work) {
  [[maybe_unused]] const bool is_path = allows(exchange);
  assert(is_path);
  order_.rearrange(std::span(stretches_).first(exchange.edges() - 1), work);
  const auto& ends = exchange.ends;
  Cost removed = 0;
  Cost added = 0;
  for (int end = 0; end < 2 * exchange.edges(); end += 2) {
    assert(!graph_->is_fixed(ends[end], ends[end + 1]));
    removed += relink(ends[end], ends[end + 1], RouteGraph::kNoNode, 0);
    relink(ends[end + 1], ends[end], RouteGraph::kNoNode, 0);
    hash_ ^= hash_of(ends[end], ends[end + 1]);
  }
  for (int end = 0; end < 2 * exchange.edges(); end += 2) {
    const int one = ends[end];
    const int other = ends[exchange.mate(end)];
    assert(graph_->may_join(one, other) && std::abs(position(one) - position(other)) == 1);
    const Cost weight = graph_->weight(one, other);
    relink(one, RouteGraph::kNoNode, other, weight);
    relink(other, RouteGraph::kNoNode, one, weight);
    hash_ ^= hash_of(one, other);
    added += weight;
  }
  work += 50 * Work{exchange.edges()};
  return removed - added;
}

// Returns the weight of the edge that it replaces.
Cost Tour::relink(int node, int from, int to, Cost weight) {
  Links& links = links_[node];
  assert(links.has(from));
  if (to == RouteGraph::kNoNode) journal_.emplace_back(node, links);
  const int side = links.nodes[0] == from ? 0 : 1;
  links.nodes[side] = to;
  return std::exchange(links.weights[side], weight);
}

void Tour::mark(Mark& mark) const {
  mark.layout = order_.layout();
  mark.changes = journal_.size();
  mark.hash = hash_;
}

void Tour::undo(const Mark& mark, Work& work) {
  for (; journal_.size() > mark.changes; journal_.pop_back()) {
    links_[journal_.back().first] = journal_.back().second;
  }
  order_.restore(mark.layout, work);
  hash_ = mark.hash;
}

void Tour::keep(Work& work) {
  journal_.clear();
  order_.compact(work);
}

}  // namespace lexitour::heuristic::lin_kernighan
