// The labelling algorithm for shortest paths with resource limits, run from one end of the network.
// A label stands for a partial path, and there is a bucket of labels for each layer and city.
//
// The paths are ng-routes (Baldacci, Mingozzi and Roberti 2011, "New route relaxation and pricing
// strategies for the vehicle routing problem"). A path remembers a city for as long as that city is
// in the ng-set of each later one, and never returns to a city that it remembers. So every
// elementary route, which visits no city twice, is an ng-route.
//
// Why the bound is valid: take an elementary route whose reduced cost is below the threshold. For
// each part of it that starts at this end, some label has no higher reduced cost, has segments that
// dominate its own, and remembers only cities of that part. This invariant holds because a label is
// dropped in just two cases. Either another label dominates it, and takes over its role. Or the
// labels of the opposite direction, which keep the same invariant and so serve as completion
// bounds, show that no completion stays below the threshold.
#pragma once

#include <optional>
#include <vector>

#include "model/task.hpp"
#include "pricing/layers/network.hpp"

namespace lexitour::pricing::layers {

// `Group` has at least the resources in use.
template <class Group>
struct Label {
  Cost reduced_cost = 0;
  Resources::Segments<Group> segments;  // a head if the pass runs forwards, and otherwise a tail
  CitySet memory;                       // the cities that the path may not visit next
  CutSet half_counted;                  // the subset-row cuts that await their second visit
  int arc = -1;                         // the last one, as an index among the arcs of its leg
  int parent = -1;                      // among the labels at that arc's other end
};

template <class Group>
class Labelling {
 public:
  struct Settings {
    bool forwards = true;
    std::span<const CitySet> ng_sets;
    // A complete pass in the other direction. Without one, this pass is a quick relaxation: it
    // ignores subset-row cuts, and gives each label the best segments of its whole bucket.
    const Labelling* opposite = nullptr;
    Cost threshold = 0;
    // If above 0, a bucket keeps only so many labels. That is a heuristic, and gives no bound.
    int beam = 0;
  };

  Labelling(const Network& network, Settings settings);

  // Ends early if the labels would take too much memory.
  Task run();
  [[nodiscard]] bool is_complete() const { return complete_; }

  // In order of reduced cost.
  [[nodiscard]] const std::vector<Label<Group>>& labels(int layer, int city) const {
    return labels_[layer * network_->cities + city];
  }
  // The label must be a forward one at the depot.
  [[nodiscard]] Route route_of(int layer, const Label<Group>& label) const;
  // The numbers of the arcs that may lie on a route below the threshold.
  [[nodiscard]] const std::vector<int>& surviving_arcs() const { return surviving_arcs_; }

  // Whether some label of this bucket completes a path from the other end, below the threshold.
  // The path has the reduced cost of the arc that joins the two, and is otherwise not extended yet.
  [[nodiscard]] bool can_complete(int layer, int city, const Label<Group>& path, const Arc& arc,
                                  Cost threshold, Work& work) const;

 private:
  std::vector<Label<Group>>& bucket_at(int layer, int city) {
    return labels_[layer * network_->cities + city];
  }
  void extend(int leg, int index, Work& work);
  void insert_undominated(std::vector<Label<Group>>& bucket, const Label<Group>& label,
                          Work& work) const;
  [[nodiscard]] bool dominates(const Label<Group>& one, const Label<Group>& other) const;
  [[nodiscard]] bool ends_below_least(int city, const Label<Group>& label) const;
  void share_best_segments(int layer);

  const Network* network_;
  Settings settings_;
  bool is_relaxed_;
  bool compares_resources_;
  std::vector<std::vector<Label<Group>>> labels_;
  // By city, in the layer that is being filled.
  std::vector<std::optional<Resources::Segments<Group>>> best_segments_;
  std::vector<int> surviving_arcs_;
  bool complete_ = false;
};

}  // namespace lexitour::pricing::layers
