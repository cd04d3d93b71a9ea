#include "heuristic/lin_kernighan/route_search.hpp"

#include <algorithm>

#include "heuristic/lin_kernighan/kick.hpp"

namespace lexitour::heuristic::lin_kernighan {

RouteSearch::RouteSearch(const Instance& instance, const ArcCosts& arc_costs,
                         const Neighbours& neighbours, int salesman, std::span<const int> stops,
                         int ascent_steps)
    : instance_(&instance),
      neighbours_(&neighbours),
      ascent_steps_(ascent_steps),
      graph_(instance, arc_costs, salesman, stops, neighbours.typical_detour()),
      tour_(graph_),
      moves_(graph_, candidates_, tour_),
      differences_(graph_, tour_),
      settled_(graph_.nodes(), {RouteGraph::kNoNode, RouteGraph::kNoNode}),
      is_queued_(graph_.nodes()) {}

Task RouteSearch::start(std::span<const int> stops) {
  std::vector<int> path = graph_.path_of(stops);
  if (!has_candidates_) {
    for (Task task = choose_candidates(path); !task.done();) co_yield task.step();
  }
  tour_.assign(std::move(path));
  for (int node = 0; node < graph_.nodes(); ++node) enqueue(node);
  co_yield 30 * Work{graph_.nodes()};
}

Task RouteSearch::choose_candidates(std::span<const int> path) {
  SparseGraph sparse(*instance_, *neighbours_, graph_);
  for (Task task = sparse.build(path, ascent_steps_ > 0); !task.done();) co_yield task.step();
  OneTree tree(graph_, sparse);
  for (Task task = tree.ascend(ascent_steps_); !task.done();) co_yield task.step();
  for (Task task = candidates_.choose(graph_, sparse, tree); !task.done();) co_yield task.step();
  has_candidates_ = true;
}

bool RouteSearch::step(Random& random, Work& work) {
  if (is_settled()) return try_kick(random, work);
  const bool has_gained = improve_next(work) > 0;
  tour_.keep(work);
  if (is_settled()) {
    for (int node = 0; node < graph_.nodes(); ++node) settled_[node] = tour_.links(node).nodes;
    work += graph_.nodes();
  }
  return has_gained;
}

bool RouteSearch::try_kick(Random& random, Work& work) {
  tour_.mark(before_kick_);
  const Cost change = kick(graph_, candidates_, tour_, random, work);
  const bool is_kept = mend(0, work) >= change && tour_.hash() != before_kick_.hash;
  differences_.note(work);
  if (!is_kept) tour_.undo(before_kick_, work);
  const std::size_t changes = tour_.changes().size();
  differences_.take_gains(is_kept, work);
  mend(changes, work);
  if (tour_.changes().empty()) return false;
  for (const auto& [node, before] : tour_.changes()) settled_[node] = tour_.links(node).nodes;
  tour_.keep(work);
  return true;
}

// Makes moves around the tour's changes from this one on, until none is left. Returns their gain.
Cost RouteSearch::mend(std::size_t first_change, Work& work) {
  enqueue_changes(first_change);
  Cost gain = 0;
  while (!queue_.empty()) gain += improve_next(work);
  return gain;
}

Cost RouteSearch::improve_next(Work& work) {
  const int node = queue_.front();
  queue_.pop_front();
  is_queued_[node] = false;
  work += 10;
  const std::size_t changes = tour_.changes().size();
  for (const int other : std::array(tour_.links(node).nodes)) {
    if (graph_.is_fixed(node, other) || std::ranges::count(settled_[node], other) > 0) continue;
    if (const Cost gain = moves_.improve(node, other, work); gain > 0) {
      enqueue_changes(changes);
      return gain;
    }
  }
  return 0;
}

void RouteSearch::enqueue(int node) {
  if (is_queued_[node]) return;
  is_queued_[node] = true;
  queue_.push_back(node);
}

void RouteSearch::enqueue_changes(std::size_t first) {
  for (const auto& [node, before] : tour_.changes().subspan(first)) enqueue(node);
}

}  // namespace lexitour::heuristic::lin_kernighan
