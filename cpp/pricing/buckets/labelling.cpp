#include "pricing/buckets/labelling.hpp"

#include <optional>
#include <utility>

#include "pricing/buckets/completion_bounds.hpp"

namespace lexitour::pricing::buckets {
namespace {

constexpr Work kWorkBetweenPauses = 2'000'000;
constexpr std::size_t kMostLabels = 1'500'000;
constexpr std::size_t kMostPending = 20'000'000;

}  // namespace

Labelling::Labelling(const Graph& graph, bool forwards, Settings settings)
    : graph_(&graph),
      side_(&graph.side(forwards)),
      settings_(settings),
      classes_(graph.last_class + 1),
      has_segments_(graph.has_segments && !settings.is_relaxed),
      labels_(1),
      origins_(1),
      pending_(graph.buckets() + 1),
      settled_(static_cast<std::size_t>(graph.network.cities) * classes_),
      batches_(settled_.size()),
      fresh_(settled_.size()) {
  if (has_segments_) {
    const int salesman = graph.network.salesman;
    segments_.push_back(forwards ? graph.others.at_start(salesman) : graph.others.at_end(salesman));
  }
  settled_[0] = labels_;
  batches_[0].push_back({0, 1, 0, 0, 0});
  Work work = 0;
  extend(kDepot, labels_, work);
}

Task Labelling::settle_all() {
  while (bucket_ < graph_->buckets() && !has_failed_) {
    for (Task task = settle_next_bucket(); !task.done();) co_yield task.step();
    pending_count_ -= std::exchange(pending_.back(), {}).size();
  }
}

// A leg that uses little leads into the same bucket, which then takes several rounds.
Task Labelling::settle_next_bucket() {
  Work work = 0;
  while (!pending_[bucket_].empty()) {
    const std::vector<Extension> extensions = std::exchange(pending_[bucket_], {});
    pending_count_ -= extensions.size();
    for (const Extension extension : extensions) {
      consider(extension, work);
      if (work > kWorkBetweenPauses) co_yield std::exchange(work, 0);
    }
    for (const int slot : fresh_slots_) {
      settle(slot, work);
      has_failed_ = labels_.size() > kMostLabels || pending_count_ > kMostPending;
      if (has_failed_) co_return;
      if (work > kWorkBetweenPauses) co_yield std::exchange(work, 0);
    }
    fresh_slots_.clear();
  }
  ++bucket_;
  co_yield work;
}

void Labelling::consider(Extension extension, Work& work) {
  const Graph& graph = *graph_;
  const Arc& arc = side_->arcs[extension.arc];
  Label label = labels_[extension.label].moved(*side_, arc);
  work += 12;
  if (settings_.bounds != nullptr) {
    const Segments* segments = has_segments_ ? &segments_[extension.label] : nullptr;
    const Labelling& opposite = settings_.bounds->labelling();
    if (!opposite.can_complete(label, segments, arc, settings_.threshold, work)) return;
  }
  if (settings_.is_relaxed) {
    label.memory =
        (label.memory & graph.cities[arc.to].small_ng_set) | graph.cities[arc.to].own_bit;
    label.levels[1] = 0;
    label.stops += graph.stop_step;
  } else {
    label.stop_at(graph, arc.to);
  }
  const int slot = arc.to * classes_ + graph.class_of(label.stops);
  if (is_dominated(settled_[slot], arc.to, label, extension, work)) return;
  if (const auto& rests = graph.side(!side_->forwards).best_segments;
      has_segments_ && !rests.empty()) {
    work += 30;
    const auto& best = rests[arc.to];
    if (!best || !graph.fit(*side_, segments_[extension.label], arc, *best)) return;
  }
  if (fresh_[slot].empty()) fresh_slots_.push_back(slot);
  fresh_[slot].push_back({label, extension});
}

void Labelling::settle(int slot, Work& work) {
  const int city = slot / classes_;
  std::vector<Fresh>& fresh = fresh_[slot];
  std::ranges::sort(fresh, {}, [](const Fresh& own) {
    return std::tuple(own.label.reduced_cost, own.label.levels[0], own.from.label, own.from.arc);
  });
  work += 30 * std::ssize(fresh);
  const int begin = static_cast<int>(labels_.size());
  for (auto& [label, from] : fresh) {
    if (settings_.beam > 0 && std::ssize(labels_) == begin + settings_.beam) break;
    if (is_dominated(std::span(labels_).subspan(begin), city, label, from, work)) continue;
    label.number = static_cast<int>(labels_.size());
    if (has_segments_) segments_.push_back(segments_of(from));
    labels_.push_back(label);
    origins_.push_back(from);
  }
  fresh.clear();

  const auto batch = std::span<const Label>(labels_).subspan(begin);
  std::vector<Batch>& batches = batches_[slot];
  const Cost least = batch.front().reduced_cost;
  batches.push_back({begin, static_cast<int>(labels_.size()), bucket_, least,
                     batches.empty() ? least : std::min(least, batches.back().least_so_far)});
  std::vector<Label>& settled = settled_[slot];
  std::size_t old = settled.size();
  settled.resize(old + batch.size());
  for (std::size_t left = batch.size(); left > 0; work += 2) {
    const std::size_t to = old + left - 1;
    const bool takes_old = old > 0 && settled[old - 1].reduced_cost > batch[left - 1].reduced_cost;
    settled[to] = takes_old ? settled[--old] : batch[--left];
  }
  extend(city, batch, work);
}

// The batch is of one class, and in order of reduced cost.
void Labelling::extend(int city, std::span<const Label> batch, Work& work) {
  const Graph& graph = *graph_;
  const CompletionBounds* bounds = settings_.bounds;
  Cost lowest = kUnbounded;
  int fewest = graph.most_stops;
  for (const Label& label : batch) {
    lowest = std::min(lowest, label.levels[0]);
    fewest = std::min(fewest, label.stops);
  }
  for (int at = side_->first_arc[city]; at < side_->first_arc[city + 1]; ++at) {
    const Arc& arc = side_->arcs[at];
    work += 3;
    const Cost level = std::max(lowest + arc.steps[0], side_->least[arc.to][0]);
    if (level > side_->most[arc.to][0]) continue;
    const Cost limit = bounds == nullptr ? kUnbounded
                                         : settings_.threshold - arc.reduced_cost -
                                               bounds->at(arc.to, fewest, level);
    for (const Label& label : batch) {
      if (label.reduced_cost >= limit) break;
      work += 6;
      const Label moved = label.moved(*side_, arc);
      if (!moved.may_stop_at(graph, *side_, arc.to)) continue;
      if (arc.to != kDepot && label.stops + graph.stop_step > graph.most_stops) continue;
      if (bounds != nullptr &&
          moved.reduced_cost + bounds->at(arc.to, label.stops, moved.levels[0]) >=
              settings_.threshold)
        continue;
      const int bucket = arc.to == kDepot ? graph.buckets() : graph.bucket_of(moved.levels[0]);
      pending_[bucket].push_back({label.number, at});
      ++pending_count_;
    }
  }
}

// A rival must keep its advantage even if it pays for every cut that only it has half counted.
bool Labelling::is_dominated(std::span<const Label> rivals, int city, const Label& label,
                             Extension from, Work& work) const {
  const Cost* duals = graph_->cities[city].duals.data();
  std::optional<Segments> segments;
  for (const Label& rival : rivals) {
    const Cost advantage = label.reduced_cost - rival.reduced_cost;
    if (advantage < 0) break;
    ++work;
    // One test of the signs is much quicker than a branch for each.
    const Cost margins = (label.levels[0] - rival.levels[0]) | (label.levels[1] - rival.levels[1]) |
                         (label.stops - rival.stops);
    if (margins < 0 || (rival.memory & ~label.memory) != 0) continue;
    work += 6;
    if (rival.half_counted.without(label.half_counted).sum(duals, advantage) > advantage) continue;
    if (!has_segments_) return true;
    work += 10;
    if (!segments) segments = segments_of(from);
    if (graph_->others.dominates(graph_->network.salesman, segments_[rival.number], *segments))
      return true;
  }
  return false;
}

Segments Labelling::segments_of(Extension extension) const {
  return graph_->extended(*side_, segments_[extension.label], side_->arcs[extension.arc]);
}

bool Labelling::can_complete(const Label& path, const Segments* segments, const Arc& arc,
                             Cost threshold, Work& work) const {
  bool is_found = false;
  for_each_completion(path, segments, arc, threshold, work, [&](Cost, const Label&) {
    is_found = true;
    return false;
  });
  return is_found;
}

std::vector<int> Labelling::legs_back(int number) const {
  std::vector<int> legs;
  for (; number != 0; number = origins_[number].label) {
    legs.push_back(side_->arcs[origins_[number].arc].leg);
  }
  return legs;
}

}  // namespace lexitour::pricing::buckets
