// The labelling algorithm for shortest paths with resource limits, run from one end of the graph.
// Labels are settled bucket by bucket, in the order of their main level (Sadykov, Uchoa and Pessoa
// 2021, "A bucket graph-based labeling algorithm with application to vehicle routing").
//
// The paths are ng-routes (Baldacci, Mingozzi and Roberti 2011, "New route relaxation and pricing
// strategies for the vehicle routing problem"). A path remembers a city for as long as it takes
// arcs that keep that city's bit (see graph.hpp), and never returns to a city that it remembers. So
// every elementary route, which visits no city twice, is an ng-route.
//
// Why the bound is valid: take an elementary route whose reduced cost is below the threshold, and
// any part of it that starts at this end and lies within the settled buckets. Some label is at
// least as good as that part with the rest of the route, and remembers only cities of that part.
// This invariant holds because a label is dropped in just two cases. Either another label dominates
// it, and takes over its role. Or the labels of the other side, which keep the same invariant, show
// that no completion stays below the threshold.
#pragma once

#include <algorithm>
#include <span>
#include <vector>

#include "model/task.hpp"
#include "pricing/buckets/graph.hpp"

namespace lexitour::pricing::buckets {

struct Label {
  Cost reduced_cost = 0;
  Levels levels{};
  CityBits memory = 0;  // the cities that the path may not visit next
  CutSet half_counted;  // the subset-row cuts that await their second visit
  int stops = 0;
  int number = 0;  // among the labels of its pass

  // At the end of an arc, before the stop there is made.
  [[nodiscard]] Label moved(const Side& side, const Arc& arc) const {
    const Levels& least = side.least[arc.to];
    return {reduced_cost + arc.reduced_cost,
            {std::max(levels[0] + arc.steps[0], least[0]),
             std::max(levels[1] + arc.steps[1], least[1])},
            memory & arc.kept_cities,
            half_counted.common(arc.kept_cuts),
            stops,
            number};
  }
  [[nodiscard]] bool may_stop_at(const Graph& graph, const Side& side, int city) const {
    const Levels& most = side.most[city];
    return (memory & graph.cities[city].own_bit) == 0 && levels[0] <= most[0] &&
           levels[1] <= most[1];
  }
  void stop_at(const Graph& graph, int city) {
    const City& own = graph.cities[city];
    reduced_cost += half_counted.common(own.member_of).sum(own.duals.data());
    half_counted = half_counted.toggled(own.member_of);
    memory |= own.own_bit;
    stops += graph.stop_step;
  }
};

// A label and an arc that leaves its city.
struct Extension {
  int label;
  int arc;
};

class CompletionBounds;

class Labelling {
 public:
  struct Settings {
    // Then it knows only the main level, the stops and small ng-sets, and gives completion bounds.
    bool is_relaxed = false;
    const CompletionBounds* bounds = nullptr;
    Cost threshold = 0;  // which needs them
    // If above 0, a batch keeps only so many labels. This gives no bound.
    int beam = 0;
  };

  Labelling(const Graph& graph, bool forwards, Settings settings);

  // Each of these ends early if the labels would take too much memory.
  Task settle_next_bucket();
  Task settle_all();
  [[nodiscard]] bool has_failed() const { return has_failed_; }
  [[nodiscard]] int settled_buckets() const { return bucket_; }
  [[nodiscard]] std::size_t size() const { return labels_.size(); }

  [[nodiscard]] const Side& side() const { return *side_; }
  [[nodiscard]] const Label& label(int number) const { return labels_[number]; }
  [[nodiscard]] const Segments& segments(int number) const { return segments_[number]; }
  // In order of reduced cost.
  [[nodiscard]] std::span<const Label> labels(int city, int stops_class) const {
    return settled_[city * classes_ + stops_class];
  }
  // By bucket, those that are not settled. The last list has those that reach the depot.
  [[nodiscard]] const std::vector<std::vector<Extension>>& pending() const { return pending_; }
  // The legs of a label's path, from its city back to the depot.
  [[nodiscard]] std::vector<int> legs_back(int number) const;

  // Calls `action` with the reduced cost of each route below the threshold, and the label of this
  // pass that completes it, until that returns false. The path comes from the other side, and has
  // moved along the arc. `action` may lower the threshold.
  template <class Action>
  void for_each_completion(const Label& path, const Segments* segments, const Arc& arc,
                           const Cost& threshold, Work& work, Action action) const;
  [[nodiscard]] bool can_complete(const Label& path, const Segments* segments, const Arc& arc,
                                  Cost threshold, Work& work) const;

 private:
  struct Fresh {
    Label label;
    Extension from;
  };

  // Labels of one slot that were settled together. Their numbers rise with their reduced costs.
  struct Batch {
    int begin;
    int end;
    int bucket;
    Cost least;         // reduced cost
    Cost least_so_far;  // with the slot's earlier batches
  };

  template <class Action>
  bool complete_from(Batch batch, const Label& path, const Segments* segments, const Arc& arc,
                     const Cost& threshold, Work& work, Action& action) const;
  void consider(Extension extension, Work& work);
  void settle(int slot, Work& work);
  void extend(int city, std::span<const Label> batch, Work& work);
  [[nodiscard]] bool is_dominated(std::span<const Label> rivals, int city, const Label& label,
                                  Extension from, Work& work) const;
  [[nodiscard]] Segments segments_of(Extension extension) const;

  const Graph* graph_;
  const Side* side_;
  Settings settings_;
  int classes_;
  bool has_segments_;
  int bucket_ = 0;
  bool has_failed_ = false;
  std::size_t pending_count_ = 0;

  // By number.
  std::vector<Label> labels_;
  std::vector<Extension> origins_;
  std::vector<Segments> segments_;

  std::vector<std::vector<Extension>> pending_;
  // By slot, which is a city and a class.
  std::vector<std::vector<Label>> settled_;
  std::vector<std::vector<Batch>> batches_;
  std::vector<std::vector<Fresh>> fresh_;
  std::vector<int> fresh_slots_;
};

template <class Action>
void Labelling::for_each_completion(const Label& path, const Segments* segments, const Arc& arc,
                                    const Cost& threshold, Work& work, Action action) const {
  const int last_bucket = graph_->bucket_of(graph_->room[0] - path.levels[0]);
  for (int own = 0; own < classes_; ++own) {
    const Cost least = path.reduced_cost + graph_->offset(path.stops + own);
    const std::vector<Batch>& batches = batches_[arc.to * classes_ + own];
    if (batches.empty() || least + batches.back().least_so_far >= threshold) continue;
    work += 15;
    // The fullest tails that fit are mostly the cheapest.
    auto batch = std::ranges::upper_bound(batches, last_bucket, {}, &Batch::bucket);
    while (batch != batches.begin()) {
      --batch;
      if (least + batch->least_so_far >= threshold) break;
      ++work;
      if (least + batch->least < threshold &&
          !complete_from(*batch, path, segments, arc, threshold, work, action))
        return;
    }
  }
}

template <class Action>
bool Labelling::complete_from(Batch batch, const Label& path, const Segments* segments,
                              const Arc& arc, const Cost& threshold, Work& work,
                              Action& action) const {
  const Graph& graph = *graph_;
  const Levels left{graph.room[0] - path.levels[0], graph.room[1] - path.levels[1]};
  const Cost* duals = graph.cities[arc.to].duals.data();
  const int own_class = graph.class_of(labels_[batch.begin].stops);
  const Cost least = path.reduced_cost + graph.offset(path.stops + own_class);
  for (const Label& rest : std::span(labels_).subspan(batch.begin, batch.end - batch.begin)) {
    if (least + rest.reduced_cost >= threshold) break;
    work += 2;
    if ((path.memory & rest.memory) != 0 || rest.levels[0] > left[0] || rest.levels[1] > left[1])
      continue;
    Cost sum = path.reduced_cost + rest.reduced_cost + graph.offset(path.stops + rest.stops);
    if (sum >= threshold) continue;
    work += 8;
    sum += path.half_counted.common(rest.half_counted).sum(duals, threshold - sum);
    if (sum >= threshold) continue;
    if (has_segments_ &&
        !graph.fit(graph.side(!side_->forwards), *segments, arc, segments_[rest.number]))
      continue;
    if (!action(sum, rest)) return false;
  }
  return true;
}

}  // namespace lexitour::pricing::buckets
