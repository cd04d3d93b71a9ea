#include "bounds/spanning_tree.hpp"

#include <algorithm>
#include <numeric>

namespace lexitour::bounds {
namespace {

constexpr int kNone = -1;

// What the search for a component's cheapest outgoing edge needs to know about a region of space.
struct Summary {
  int component;  // the component that holds all of its stops, or kNone
  Cost least_above;
  Cost least_below;
};

Summary merged(const Summary& one, const Summary& other) {
  return {one.component == other.component ? one.component : kNone,
          std::min(one.least_above, other.least_above),
          std::min(one.least_below, other.least_below)};
}

}  // namespace

void SpanningTree::add_edge(const Edge& edge) {
  last_edge_.resize(weights_->instance().cities, kNone);
  const int low = std::min(edge.one, edge.other);
  const int high = std::max(edge.one, edge.other);
  for (int at = last_edge_[low]; at != kNone; at = earlier_edge_[at]) {
    if (edges_[at].other == high) return;
  }
  earlier_edge_.push_back(std::exchange(last_edge_[low], static_cast<int>(edges_.size())));
  edges_.push_back({low, high, edge.value});
}

Task SpanningTree::span_all_legs() {
  Task task = weights_->instance().space != nullptr ? span_space() : span_table();
  while (!task.done()) co_yield task.step();
  for (const Edge& edge : tree_) add_edge(edge);
}

// Prim's algorithm.
Task SpanningTree::span_table() {
  const int cities = weights_->instance().cities;
  std::vector<Edge> entries;  // the cheapest edge to each stop outside the tree
  for (int city = 2; city < cities; ++city) entries.push_back({.other = city});
  tree_.clear();
  for (int last = 1; !entries.empty();) {
    std::size_t best = 0;
    Cost least = kUnbounded;
    for (std::size_t at = 0; at < entries.size(); ++at) {
      const Edge edge = weights_->edge(last, entries[at].other);
      if (edge.weight < entries[at].weight) entries[at] = edge;
      if (entries[at].weight < least) {
        least = entries[at].weight;
        best = at;
      }
    }
    last = tree_.emplace_back(entries[best]).other;
    entries.erase(entries.begin() + static_cast<std::ptrdiff_t>(best));
    co_yield (weights_->instance().symmetric ? 3 : 8) * std::ssize(entries);
  }
}

// Boruvka's algorithm: each component takes its cheapest outgoing edge, until one is left.
Task SpanningTree::span_space() {
  const Space& space = *weights_->instance().space;
  const EdgeWeights::Multipliers& multipliers = weights_->multipliers;
  const auto summary_of = [&](int city) {
    return Summary{component_of(city), multipliers.degree[city] - multipliers.potentials[city],
                   multipliers.degree[city] + multipliers.potentials[city]};
  };
  std::vector<Summary> summaries;
  for (start_components(); components_.size() > 1; join_components()) {
    space.summarise(summaries, summary_of, merged);
    for (int city = 1; city < space.cities(); ++city) {
      const Summary own = summary_of(city);
      Edge& best = best_exits_[own.component];
      Work work = 60;
      const auto floor = [&](int region) {
        const Summary& summary = summaries[region];
        if (summary.component == own.component) return kUnbounded;
        work += 18;
        return weights_->gap(city, region) + std::min(own.least_above + summary.least_below,
                                                      own.least_below + summary.least_above);
      };
      space.search(city, best.weight, floor, [&](int other) {
        const Edge edge = weights_->edge(city, other);
        if (edge.weight < best.weight && component_of(other) != own.component) best = edge;
        work += 10;
      });
      co_yield work;
    }
  }
}

Task SpanningTree::span_edges() {
  links_.resize(edges_.size());
  for (std::size_t at = 0; at < edges_.size(); ++at) {
    const Edge& edge = edges_[at];
    links_[at] = {edge.one, edge.other, edge.value + weights_->adjustment(edge.one, edge.other),
                  at};
  }
  for (start_components(); components_.size() > 1;) {
    co_yield 16 * std::ssize(links_) + 20 * std::ssize(components_);
    for (const Link& link : links_) {
      for (const int component : {link.one, link.other}) {
        if (link.weight >= best_exits_[component].weight) continue;
        best_exits_[component] = edges_[link.edge];
        best_exits_[component].weight = link.weight;
      }
    }
    join_components();
    std::size_t kept = 0;
    for (const Link& link : links_) {
      Link& copy =
          links_[kept] = {parents_[link.one], parents_[link.other], link.weight, link.edge};
      kept += copy.one != copy.other ? 1 : 0;
    }
    links_.resize(kept);
  }
}

void SpanningTree::start_components() {
  const int cities = weights_->instance().cities;
  parents_.resize(cities);
  std::iota(parents_.begin(), parents_.end(), 0);
  components_.assign(parents_.begin() + 1, parents_.end());
  best_exits_.assign(cities, {});
  tree_.clear();
}

// The chosen edges can form a cycle only if their weights tie, and then any one of them may be left
// out. Afterwards, the parent of each former component is the component that it has joined.
void SpanningTree::join_components() {
  for (const int component : components_) {
    const Edge exit = std::exchange(best_exits_[component], {});
    const int one = component_of(exit.one);
    const int other = component_of(exit.other);
    if (one == other) continue;
    parents_[one] = other;
    tree_.push_back(exit);
  }
  std::erase_if(components_, [&](int component) {
    return (parents_[component] = component_of(component)) != component;
  });
}

int SpanningTree::component_of(int city) {
  while (parents_[city] != city) city = parents_[city] = parents_[parents_[city]];
  return city;
}

}  // namespace lexitour::bounds
