#include "exact/spanning.hpp"

#include <algorithm>
#include <numeric>

namespace lexitour::exact {
namespace {

constexpr int kNone = -1;

// What a search for the cheapest leg out of a group needs to know of a region.
struct Summary {
  int group;  // of all its stops, or kNone
  Cost least_above;
  Cost least_below;
};

Summary merged(const Summary& one, const Summary& other) {
  return {one.group == other.group ? one.group : kNone,
          std::min(one.least_above, other.least_above),
          std::min(one.least_below, other.least_below)};
}

}  // namespace

void Spanning::add_edge(const Edge& edge) {
  last_edge_.resize(legs_->instance().cities, kNone);
  const int low = std::min(edge.one, edge.other);
  const int high = std::max(edge.one, edge.other);
  for (int at = last_edge_[low]; at != kNone; at = earlier_edge_[at]) {
    if (edges_[at].other == high) return;
  }
  earlier_edge_.push_back(std::exchange(last_edge_[low], static_cast<int>(edges_.size())));
  edges_.push_back({low, high, edge.value});
}

Task Spanning::span_all_legs() {
  Task task = legs_->instance().space != nullptr ? span_space() : span_table();
  while (!task.done()) co_yield task.step();
  for (const Edge& edge : tree_) add_edge(edge);
}

// Prim's algorithm.
Task Spanning::span_table() {
  const int cities = legs_->instance().cities;
  std::vector<Edge> entries;  // the cheapest edge to each stop outside the tree
  for (int city = 2; city < cities; ++city) entries.push_back({.other = city});
  tree_.clear();
  for (int last = 1; !entries.empty();) {
    std::size_t best = 0;
    Cost least = kUnbounded;
    for (std::size_t at = 0; at < entries.size(); ++at) {
      const Edge edge = legs_->edge(last, entries[at].other);
      if (edge.priced < entries[at].priced) entries[at] = edge;
      if (entries[at].priced < least) {
        least = entries[at].priced;
        best = at;
      }
    }
    last = tree_.emplace_back(entries[best]).other;
    entries.erase(entries.begin() + static_cast<std::ptrdiff_t>(best));
    co_yield (legs_->instance().symmetric ? 3 : 8) * std::ssize(entries);
  }
}

// Boruvka's algorithm: each group takes its cheapest edge out, until one group is left.
Task Spanning::span_space() {
  const Space& space = *legs_->instance().space;
  const PricedLegs::Prices& prices = legs_->prices;
  const auto summary_of = [&](int city) {
    return Summary{group_of(city), prices.of_legs[city] - prices.heights[city],
                   prices.of_legs[city] + prices.heights[city]};
  };
  std::vector<Summary> summaries;
  for (start_groups(); groups_.size() > 1; join_groups()) {
    space.summarise(summaries, summary_of, merged);
    for (int city = 1; city < space.cities(); ++city) {
      const Summary own = summary_of(city);
      Edge& best = best_exits_[own.group];
      Work work = 60;
      const auto floor = [&](int region) {
        const Summary& summary = summaries[region];
        if (summary.group == own.group) return kUnbounded;
        work += 18;
        return legs_->gap(city, region) + std::min(own.least_above + summary.least_below,
                                                   own.least_below + summary.least_above);
      };
      space.search(city, best.priced, floor, [&](int other) {
        const Edge edge = legs_->edge(city, other);
        if (edge.priced < best.priced && group_of(other) != own.group) best = edge;
        work += 10;
      });
      co_yield work;
    }
  }
}

Task Spanning::span_edges() {
  links_.resize(edges_.size());
  for (std::size_t at = 0; at < edges_.size(); ++at) {
    const Edge& edge = edges_[at];
    links_[at] = {edge.one, edge.other, edge.value + legs_->toll(edge.one, edge.other), at};
  }
  for (start_groups(); groups_.size() > 1;) {
    co_yield 16 * std::ssize(links_) + 20 * std::ssize(groups_);
    for (const Link& link : links_) {
      for (const int group : {link.one, link.other}) {
        if (link.priced >= best_exits_[group].priced) continue;
        best_exits_[group] = edges_[link.edge];
        best_exits_[group].priced = link.priced;
      }
    }
    join_groups();
    std::size_t kept = 0;
    for (const Link& link : links_) {
      Link& copy =
          links_[kept] = {parents_[link.one], parents_[link.other], link.priced, link.edge};
      kept += copy.one != copy.other ? 1 : 0;
    }
    links_.resize(kept);
  }
}

void Spanning::start_groups() {
  const int cities = legs_->instance().cities;
  parents_.resize(cities);
  std::iota(parents_.begin(), parents_.end(), 0);
  groups_.assign(parents_.begin() + 1, parents_.end());
  best_exits_.assign(cities, {});
  tree_.clear();
}

// Exits can close a loop only if they tie, and then any one of them may be left out. Afterwards,
// the parent of each former group is its new one.
void Spanning::join_groups() {
  for (const int group : groups_) {
    const Edge exit = std::exchange(best_exits_[group], {});
    const int one = group_of(exit.one);
    const int other = group_of(exit.other);
    if (one == other) continue;
    parents_[one] = other;
    tree_.push_back(exit);
  }
  std::erase_if(groups_, [&](int group) { return (parents_[group] = group_of(group)) != group; });
}

int Spanning::group_of(int city) {
  while (parents_[city] != city) city = parents_[city] = parents_[parents_[city]];
  return city;
}

}  // namespace lexitour::exact
