#include "heuristic/lin_kernighan/sparse_graph.hpp"

#include <algorithm>
#include <array>
#include <limits>
#include <numeric>

namespace lexitour::heuristic::lin_kernighan {
namespace {

constexpr int kFirstStop = RouteGraph::kFirstStop;
constexpr std::ptrdiff_t kNearestInTable = 16;
constexpr int kNearestPoints = 7;
constexpr int kOctants = 8;

constexpr double kFar = std::numeric_limits<double>::infinity();
constexpr Box kEmptyBox{{kFar, kFar, kFar}, {-kFar, -kFar, -kFar}};

Box around_both(const Box& one, const Box& other) {
  Box box{};
  std::ranges::transform(one.low, other.low, box.low.begin(), std::ranges::min);
  std::ranges::transform(one.high, other.high, box.high.begin(), std::ranges::max);
  return box;
}

// On a plane only four of them hold points.
int octant_of(const Point& point, const Point& centre) {
  int octant = 0;
  for (int axis = 0; axis < 3; ++axis) octant |= point[axis] > centre[axis] ? 1 << axis : 0;
  return octant;
}

// The two nearest nodes in each octant around a point.
class NearestAround {
 public:
  explicit NearestAround(const Point& centre) : centre_(centre) {
    for (auto& two : nearest_) two.fill({RouteGraph::kNoNode, kUnbounded});
  }

  // Nothing in the box is wanted at this cost or above.
  [[nodiscard]] Cost limit(const Box& box) const {
    if (box.low[0] > box.high[0]) return -kUnbounded;
    const int least = octant_of(box.low, centre_);
    const int most = octant_of(box.high, centre_);
    Cost limit = -kUnbounded;
    for (int octant = least; octant <= most; ++octant) {
      if ((octant & least) == least && (octant | most) == most)
        limit = std::max(limit, nearest_[octant][1].cost);
    }
    return limit;
  }
  void offer(const Point& point, Edge edge) {
    for (Edge& kept : nearest_[octant_of(point, centre_)]) {
      if (edge.cost < kept.cost) std::swap(edge, kept);
    }
  }
  void add_pairs(int node, std::vector<std::pair<int, int>>& pairs) const {
    for (const auto& two : nearest_) {
      for (const Edge& edge : two) {
        if (edge.to != RouteGraph::kNoNode) pairs.emplace_back(node, edge.to);
      }
    }
  }

 private:
  Point centre_;
  std::array<std::array<Edge, 2>, kOctants> nearest_{};
};

}  // namespace

Task SparseGraph::build(std::span<const int> path, bool looks_around) {
  for (std::size_t at = 2; at + 1 < path.size(); ++at) pairs_.emplace_back(path[at - 1], path[at]);
  const bool has_points = instance_->space != nullptr;
  for (Task task = has_points ? pair_neighbours() : pair_in_table(); !task.done();)
    co_yield task.step();
  if (has_points && looks_around) {
    for (Task task = pair_around(); !task.done();) co_yield task.step();
  }
  for (Task task = list_edges(); !task.done();) co_yield task.step();
}

// The lists of neighbours know neither this salesman's own costs nor the direction of a leg.
Task SparseGraph::pair_in_table() {
  std::vector<std::pair<Cost, int>> ranking;
  const int nodes = graph_->nodes();
  for (int node = kFirstStop; node < nodes; ++node) {
    ranking.clear();
    // Ties go to the next nodes in number, so that equal places do not all list the same few.
    for (int ahead = node + 1; ahead < node + nodes; ++ahead) {
      const int other = ahead < nodes ? ahead : ahead - nodes;
      if (other >= kFirstStop && graph_->may_join(node, other))
        ranking.emplace_back(graph_->cost(node, other), ahead);
    }
    const auto nearest = std::span(ranking).first(std::min(kNearestInTable, std::ssize(ranking)));
    std::ranges::partial_sort(ranking, ranking.begin() + std::ssize(nearest));
    for (const auto& [cost, ahead] : nearest) pairs_.emplace_back(node, ahead % nodes);
    co_yield 500 + 5 * Work{nodes};
  }
}

Task SparseGraph::pair_neighbours() {
  for (int node = kFirstStop; node < graph_->nodes(); ++node) {
    for (int count = 0; const int city : neighbours_->of(graph_->city_of(node))) {
      if (graph_->node_of(city) == RouteGraph::kNoNode) continue;
      pairs_.emplace_back(node, graph_->node_of(city));
      if (++count == kNearestPoints) break;
    }
    co_yield 40;
  }
}

Task SparseGraph::pair_around() {
  const Space& space = *instance_->space;
  const std::vector<Point>& points = space.points();
  const auto is_stop = [&](int city) { return graph_->node_of(city) != RouteGraph::kNoNode; };
  std::vector<Box> boxes;  // around the route's stops in each region
  space.summarise(
      boxes, [&](int city) { return is_stop(city) ? Box{points[city], points[city]} : kEmptyBox; },
      around_both);
  co_yield 5 * Work{space.cities()};
  for (int node = kFirstStop; node < graph_->nodes(); ++node) {
    const int city = graph_->city_of(node);
    NearestAround nearest(points[city]);
    Work work = 100;
    const auto floor = [&](int region) {
      work += 25;
      const Cost gap = space.gap(city, region);
      return gap < nearest.limit(boxes[region]) ? gap : kUnbounded;
    };
    space.search(city, kUnbounded, floor, [&](int other) {
      work += 10;
      if (other != city && is_stop(other))
        nearest.offer(points[other], {graph_->node_of(other), space.cost(city, other)});
    });
    nearest.add_pairs(node, pairs_);
    co_yield work;
  }
}

// Lists each pair once at each of its ends.
Task SparseGraph::list_edges() {
  const int nodes = graph_->nodes();
  std::vector<std::size_t> bounds(nodes + 1);
  for (const auto& [one, other] : pairs_) {
    ++bounds[one];
    ++bounds[other];
  }
  std::partial_sum(bounds.begin(), bounds.end(), bounds.begin());
  co_yield 2 * std::ssize(pairs_);
  std::vector<int> others(bounds.back());
  for (const auto& [one, other] : pairs_) {
    others[--bounds[one]] = other;
    others[--bounds[other]] = one;
  }
  co_yield 4 * std::ssize(std::exchange(pairs_, {}));
  std::vector<int> last_seen_from(nodes, RouteGraph::kNoNode);
  firsts_.assign(1, 0);
  for (int node = 0; node < nodes; ++node) {
    for (std::size_t at = bounds[node]; at < bounds[node + 1]; ++at) {
      const int other = others[at];
      if (std::exchange(last_seen_from[other], node) == node) continue;
      edges_.push_back({other, graph_->is_fixed(node, other) ? 0 : graph_->cost(node, other)});
    }
    firsts_.push_back(edges_.size());
    co_yield 8 * static_cast<Work>(bounds[node + 1] - bounds[node]);
  }
}

}  // namespace lexitour::heuristic::lin_kernighan
