#include "pricing/layers/enumeration.hpp"

#include <algorithm>
#include <unordered_map>
#include <utility>

namespace lexitour::pricing::layers {
namespace {

constexpr Work kWorkBetweenPauses = 2'000'000;
constexpr Work kWorkToSortAPath = 150;

}  // namespace

template <class Group>
Task Enumeration<Group>::run(std::size_t most_paths) {
  paths_.assign(network_->cities, {});
  paths_[kDepot].emplace_back().label.segments =
      network_->resources.at_start<Group>(network_->salesman);
  const bool order_free = network_->resources.properties().order_free;
  Work work = 0;
  for (int leg = 0; leg <= network_->most_stops; ++leg) {
    extended_.assign(network_->cities, {});
    std::size_t count = 0;
    for (const Arc& arc : network_->arcs[leg]) {
      count -= extended_[arc.to].size();
      extend(leg, arc, work);
      count += extended_[arc.to].size();
      if (steps_.size() + count > most_paths) co_return;
      if (work > kWorkBetweenPauses) co_yield std::exchange(work, 0);
    }
    for (std::vector<Path>& paths : extended_) {
      work += kWorkToSortAPath * std::ssize(paths);
      if (order_free) {
        drop_dearer(paths);
      } else {
        drop_dominated(paths, work);
      }
      std::ranges::stable_sort(paths, {}, [](const Path& path) { return path.label.reduced_cost; });
      if (work > kWorkBetweenPauses) co_yield std::exchange(work, 0);
    }
    close_layer();
  }
  complete_ = true;
  co_yield work;
}

template <class Group>
void Enumeration<Group>::extend(int leg, const Arc& arc, Work& work) {
  const auto& completions = backward_->labels(leg + 1, arc.to);
  if (completions.empty()) return;
  const Cost limit = threshold_ - completions.front().reduced_cost - arc.reduced_cost;
  const Cost tie_break = tie_break_of(arc.from, arc.to);
  for (const Path& path : paths_[arc.from]) {
    if (path.label.reduced_cost >= limit) return;
    work += 12;
    Path extended{path.label, path.cost + arc.cost, path.tie_break + tie_break};
    Label<Group>& label = extended.label;
    label.reduced_cost += arc.reduced_cost;
    if (!backward_->can_complete(leg + 1, arc.to, label, arc, threshold_, work)) continue;
    if (arc.to != kDepot) {
      label.memory[arc.to] = true;
      label.segments = network_->resources.append(label.segments, network_->leg_of(arc));
      label.reduced_cost += network_->subset_rows.visit(arc.from, arc.to, label.half_counted)
                                .sum(network_->subset_rows.duals());
    } else if (network_->resources.falls_short(network_->salesman, label.segments, true)) {
      continue;
    }
    extended_[arc.to].push_back(extended);
  }
}

template <class Group>
void Enumeration<Group>::drop_dearer(std::vector<Path>& paths) {
  std::unordered_map<CitySet, std::pair<Cost, Cost>> least(paths.size());
  for (const Path& path : paths) {
    auto& known = least.try_emplace(path.label.memory, path.rank()).first->second;
    known = std::min(known, path.rank());
  }
  std::erase_if(paths, [&](const Path& path) { return least[path.label.memory] < path.rank(); });
}

template <class Group>
void Enumeration<Group>::drop_dominated(std::vector<Path>& paths, Work& work) const {
  std::ranges::stable_sort(paths, {}, &Path::rank);
  std::unordered_map<CitySet, std::vector<std::size_t>> kept_with(paths.size());
  std::size_t kept = 0;
  for (const Path& path : paths) {
    std::vector<std::size_t>& rivals = kept_with[path.label.memory];
    work += 5 * std::ssize(rivals);
    const auto dominates = [&](std::size_t rival) {
      return paths[rival].rank() < path.rank() &&
             network_->resources.dominates(network_->salesman, paths[rival].label.segments,
                                           path.label.segments);
    };
    if (std::ranges::any_of(rivals, dominates)) continue;
    rivals.push_back(kept);
    paths[kept++] = path;
  }
  paths.resize(kept);
}

template <class Group>
void Enumeration<Group>::close_layer() {
  for (const Path& path : std::exchange(extended_[kDepot], {})) finish(path);
  for (int city = 1; city < network_->cities; ++city) {
    for (Path& path : extended_[city]) {
      steps_.push_back({city, path.label.parent});
      path.label.parent = static_cast<int>(steps_.size()) - 1;
    }
  }
  std::swap(paths_, extended_);
}

template <class Group>
void Enumeration<Group>::finish(const Path& path) {
  Route route;
  for (int at = path.label.parent; at >= 0; at = steps_[at].parent) {
    route.stops.push_back(steps_[at].city);
  }
  std::ranges::reverse(route.stops);
  if (!reversible_ || route.stops.front() <= route.stops.back())
    routes_.push_back(std::move(route));
}

template class Enumeration<OrderFree>;
template class Enumeration<AllResources>;

}  // namespace lexitour::pricing::layers
