#include "pricing/buckets/enumeration.hpp"

#include <algorithm>
#include <cmath>
#include <span>

#include "model/random.hpp"

namespace lexitour::pricing::buckets {
namespace {

constexpr Work kWorkBetweenPauses = 2'000'000;
constexpr std::size_t kFirstChains = 1024;
constexpr double kLeastPathsToGuess = 20'000;
constexpr double kShareOfGrowth = 0.7;
constexpr double kSlowing = 0.6;

std::uint64_t bit_of(int city) { return std::uint64_t{1} << (city % 64); }

}  // namespace

Enumeration::Enumeration(const Graph& graph, const CompletionBounds& bounds, Cost threshold)
    : graph_(&graph),
      bounds_(&bounds),
      threshold_(threshold),
      words_((graph.network.cities + 63) / 64),
      steps_(1) {
  layer_.paths.emplace_back();
  layer_.visited.resize(words_);
  if (graph.has_segments) layer_.segments.push_back(graph.others.at_start(graph.network.salesman));
}

Task Enumeration::run(std::size_t most_paths) {
  const Side& side = graph_->side(true);
  Work work = 0;
  int stops = 1;
  while (!layer_.paths.empty()) {
    chains_.assign(kFirstChains, -1);
    for (int number = 0; number < std::ssize(layer_.paths); ++number) {
      const Path& path = layer_.paths[number];
      if (path.is_dominated) continue;
      for (int at = side.first_arc[path.city]; at < side.first_arc[path.city + 1]; ++at) {
        extend(number, side.arcs[at], work);
      }
      if (steps_.size() + next_.paths.size() > most_paths) {
        co_yield work;
        co_return;
      }
      if (work > kWorkBetweenPauses) co_yield std::exchange(work, 0);
    }
    if (expected_paths(stops++) > static_cast<double>(most_paths)) {
      co_yield work;
      co_return;
    }
    close_layer();
  }
  complete_ = true;
  co_yield work;
}

void Enumeration::extend(int number, const Arc& arc, Work& work) {
  const Graph& graph = *graph_;
  const Side& side = graph.side(true);
  const Path& parent = layer_.paths[number];
  work += 8;
  const auto has_visited = [&](int city) {
    return (layer_.visited[number * words_ + city / 64] & bit_of(city)) != 0;
  };
  if (has_visited(arc.to)) return;
  Label label = parent.label.moved(side, arc);
  if (!label.may_stop_at(graph, side, arc.to)) return;
  if (label.reduced_cost + bounds_->at(arc.to, label.stops, label.levels[0]) >= threshold_) return;
  work += 15;
  for (const int city : graph.cities[arc.to].ng_set) {
    label.memory |= has_visited(city) ? graph.cities[city].own_bit : 0;
  }
  const Segments* before = graph.has_segments ? &layer_.segments[number] : nullptr;
  if (!bounds_->labelling().can_complete(label, before, arc, threshold_, work)) return;

  const Leg& leg = graph.network.legs[arc.leg];
  Path path{label, parent.rank, parent.hash, arc.to};
  path.rank.first += leg.cost;
  path.rank.second += tie_break_of(leg.from, leg.to);
  Segments segments;
  if (arc.to != kDepot) {
    path.label.stop_at(graph, arc.to);
    path.hash ^= scramble(arc.to);
    if (before != nullptr) segments = graph.extended(side, *before, arc);
  } else if (before != nullptr && graph.others.falls_short(leg.salesman, *before, true)) {
    return;
  }
  insert(path, number, segments, work);
}

void Enumeration::insert(Path path, int parent, const Segments& segments, Work& work) {
  const int number = static_cast<int>(next_.paths.size());
  const auto visited = std::span(layer_.visited).subspan(parent * words_, words_);
  next_.visited.insert(next_.visited.end(), visited.begin(), visited.end());
  if (path.city != kDepot) next_.visited[number * words_ + path.city / 64] |= bit_of(path.city);
  if (graph_->has_segments) next_.segments.push_back(segments);
  path.rival = chain_of(path);
  next_.paths.push_back(path);
  work += 100;
  for (int rival = path.rival; rival >= 0; rival = next_.paths[rival].rival) {
    work += 20;
    if (dominates(rival, number)) {
      next_.paths.pop_back();
      next_.visited.resize(number * words_);
      if (graph_->has_segments) next_.segments.pop_back();
      return;
    }
    if (dominates(number, rival)) next_.paths[rival].is_dominated = true;
  }
  chain_of(path) = number;
  if (next_.paths.size() > chains_.size()) grow_table();
}

bool Enumeration::dominates(int one, int other) const {
  const Path& own = next_.paths[one];
  const Path& theirs = next_.paths[other];
  const std::span visited(next_.visited);
  if (own.hash != theirs.hash || own.city != theirs.city || own.rank >= theirs.rank ||
      !std::ranges::equal(visited.subspan(one * words_, words_),
                          visited.subspan(other * words_, words_)))
    return false;
  if (own.city == kDepot) return true;
  return std::ranges::equal(own.label.levels, theirs.label.levels, std::less_equal()) &&
         (!graph_->has_segments ||
          graph_->others.dominates(graph_->network.salesman, next_.segments[one],
                                   next_.segments[other]));
}

int& Enumeration::chain_of(const Path& path) {
  return chains_[scramble(path.hash + path.city) & (chains_.size() - 1)];
}

void Enumeration::grow_table() {
  chains_.assign(4 * chains_.size(), -1);
  for (int number = 0; number < std::ssize(next_.paths); ++number) {
    Path& path = next_.paths[number];
    path.rival = std::exchange(chain_of(path), number);
  }
}

// A cautious guess, once the paths with so many stops are known. The layers go on growing, ever
// more slowly, until the paths have used most of their room.
double Enumeration::expected_paths(int stops) const {
  auto count = static_cast<double>(next_.paths.size());
  if (count < kLeastPathsToGuess) return 0;
  double level = 0;
  for (const Path& path : next_.paths) level += static_cast<double>(path.label.levels[0]);
  const double share_used = level / count / static_cast<double>(graph_->room[0] + 1);
  const double last = std::min<double>(graph_->most_elementary_stops, stops / (share_used + 1e-9));
  double growth = count / static_cast<double>(layer_.paths.size());
  double sum = static_cast<double>(steps_.size()) + count;
  for (; stops < kShareOfGrowth * last; ++stops) {
    growth = std::pow(growth, kSlowing);
    sum += count *= growth;
  }
  return sum;
}

void Enumeration::close_layer() {
  for (Path& path : next_.paths) {
    if (path.is_dominated) continue;
    if (path.city == kDepot) {
      finish(path);
      path.is_dominated = true;  // so that it is not extended
    } else {
      steps_.push_back({path.city, path.label.number});
      path.label.number = static_cast<int>(steps_.size()) - 1;
    }
  }
  layer_ = std::exchange(next_, {});
}

// Where routes can be reversed, one direction stands for both.
void Enumeration::finish(const Path& path) {
  Route route;
  for (int at = path.label.number; at != 0; at = steps_[at].parent) {
    route.stops.push_back(steps_[at].city);
  }
  std::ranges::reverse(route.stops);
  if (graph_->network.reverses.empty() || route.stops.front() <= route.stops.back())
    routes_.push_back(std::move(route));
}

}  // namespace lexitour::pricing::buckets
