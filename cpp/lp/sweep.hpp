// The best walks through a network, from one end, as labels in each layer and city.
//
// A walk remembers the cities that it has visited, for as long as it stays among their neighbours,
// and does not return to one that it remembers (the ng-routes of Baldacci, Mingozzi and Roberti).
//
// Why the bound is valid: take a true route whose price is below the threshold. Each of its parts
// from this end has a label that is no dearer, uses no more of any limit, and remembers only cities
// of that part. A label is dropped only for such a one, or if a guide, which has the same promise
// from the other end, shows that no ending keeps the price below the threshold.
#pragma once

#include <vector>

#include "lp/network.hpp"
#include "model/task.hpp"

namespace lexitour::lp {

struct Label {
  Cost price = 0;
  Cost cost = 0;
  Cost load = 0;
  CitySet memory;
  TrioSet open;
  int letter = -1;  // that it came by, within its leg
  int parent = -1;  // among the labels at that letter's other end
};

class Sweep {
 public:
  struct Settings {
    bool forwards = true;
    std::span<const CitySet> neighbours;
    const Sweep* guide = nullptr;  // without one, limits and trios are only roughly kept
    Cost threshold = 0;
    int beam = 0;  // if above 0, the most labels in a place, which voids the promise
  };

  Sweep(const Network& network, Settings settings);

  // Ends early if the labels would take too much memory.
  Task run();
  [[nodiscard]] bool is_complete() const { return complete_; }

  // In order of price.
  [[nodiscard]] const std::vector<Label>& labels(int layer, int city) const {
    return labels_[layer * network_->cities + city];
  }
  // Of a forward label at the depot.
  [[nodiscard]] Route route_of(int layer, const Label& label) const;
  // The places of the letters that may lie on a route below the threshold.
  [[nodiscard]] const std::vector<int>& used_letters() const { return used_; }

  // Whether some label here can end a walk from the other side, with the letter already added.
  [[nodiscard]] bool can_end(int layer, int city, const Label& walk, Cost threshold,
                             Work& work) const;

 private:
  std::vector<Label>& place(int layer, int city) {
    return labels_[layer * network_->cities + city];
  }
  void extend(int leg, int number, Work& work);
  void keep(std::vector<Label>& rivals, const Label& label, Work& work) const;
  [[nodiscard]] bool beats(const Label& one, const Label& other) const;
  void level_costs(int layer);

  const Network* network_;
  Settings settings_;
  bool is_rough_;
  bool weighs_limits_;
  std::vector<std::vector<Label>> labels_;
  std::vector<Cost> least_costs_;  // by city, in the layer that is being filled
  std::vector<int> used_;
  bool complete_ = false;
};

}  // namespace lexitour::lp
