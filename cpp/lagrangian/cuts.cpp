#include "lagrangian/cuts.hpp"

#include <algorithm>
#include <functional>
#include <optional>
#include <utility>

#include "bounds/fewest_vehicles.hpp"

namespace lexitour::lagrangian {
namespace {

constexpr double kLeastViolation = 0.24;
constexpr int kMostNewCuts = 4;

struct ViolatedCut {
  Cut cut;
  double violation;
};

// Grows a set from one city, always by the city that has the most flow to and from the set.
class GreedySeparation {
 public:
  GreedySeparation(const Graph& graph, const PrimalEstimate& primal, const ActiveArcs& active_arcs)
      : graph_(&graph),
        fewest_(bounds::FewestVehicles::all(*graph.instance)),
        support_(graph.cities),
        visits_(graph.cities),
        connectivity_(graph.cities) {
    for (int from = 0; from < graph.cities; ++from) {
      for_each(active_arcs.successors(from), [&](int to) {
        const double share = primal.leg(from, to);
        visits_[to] += share;
        if (share < kLeastFlow || from == kDepot || to == kDepot) return;
        support_[from].emplace_back(to, share);
        support_[to].emplace_back(from, share);
      });
    }
  }

  std::optional<ViolatedCut> most_violated_from(int city, Work& work) {
    std::optional<ViolatedCut> worst;
    CitySet cities(graph_->words);
    std::ranges::fill(connectivity_, 0);
    frontier_.clear();
    double entries = 0;
    counts_.assign(fewest_.size(), {});
    for (int size = 1; size < graph_->cities - 1 && city != kDepot; ++size) {
      add(cities.bits(), city);
      entries += visits_[city] - connectivity_[city];
      int needed = 1;
      for (std::size_t way = 0; way < fewest_.size(); ++way) {
        fewest_[way].add(counts_[way], city);
        needed = std::max(needed, counts_[way].routes);
      }
      const double violation = needed - entries;
      if (size > 2 && violation > (worst ? worst->violation : kLeastViolation)) {
        worst = {{cities, size, needed}, violation};
      }
      for (const auto& [other, share] : support_[city]) {
        if (connectivity_[other] == 0 && !has(cities.bits(), other)) frontier_.push_back(other);
        connectivity_[other] += share;
      }
      work += 30 + 10 * std::ssize(support_[city]) + 3 * std::ssize(frontier_);
      city = take_most_connected();
    }
    return worst;
  }

 private:
  static constexpr double kLeastFlow = 1e-3;

  int take_most_connected() {
    if (frontier_.empty()) return kDepot;
    const auto most =
        std::ranges::max_element(frontier_, {}, [&](int city) { return connectivity_[city]; });
    const int city = std::exchange(*most, frontier_.back());
    frontier_.pop_back();
    return city;
  }

  const Graph* graph_;
  std::vector<bounds::FewestVehicles> fewest_;
  std::vector<bounds::FewestVehicles::Count> counts_;
  std::vector<std::vector<std::pair<int, double>>> support_;
  std::vector<double> visits_;
  std::vector<double> connectivity_;
  std::vector<int> frontier_;
};

}  // namespace

int separate_cuts(const Graph& graph, const PrimalEstimate& primal, Node& node, Work& work) {
  GreedySeparation separation(graph, primal, node.active_arcs);
  std::vector<ViolatedCut> found;
  for (int city = 1; city < graph.cities; ++city) {
    if (auto violated = separation.most_violated_from(city, work)) found.push_back(*violated);
  }
  std::ranges::stable_sort(found, std::greater(), &ViolatedCut::violation);
  int added = 0;
  for (const ViolatedCut& violated : found) {
    if (added >= kMostNewCuts || std::ssize(node.cuts) >= 2 * Work{graph.cities}) break;
    if (std::ranges::count(node.cuts, violated.cut.cities, &Cut::cities) > 0) continue;
    node.cuts.push_back(violated.cut);
    ++added;
  }
  node.multipliers.resize_cuts(node.cuts.size());
  return added;
}

bool keeps_cuts(const Graph& graph, const Incumbent& incumbent, const Node& node) {
  const std::optional<Plan>& plan = incumbent.plan();
  if (!plan) return true;
  constexpr int kSkipped = -1;
  std::vector<int> previous(graph.cities, kSkipped);
  for (const std::vector<int>& route : plan->routes) {
    int last = kDepot;
    for (const int city : route) previous[city] = std::exchange(last, city);
  }
  // The skipped cities are the dummy vehicle's route, in rising order.
  for (int city = 1, last = kDepot; city < graph.cities; ++city) {
    if (previous[city] == kSkipped) previous[city] = std::exchange(last, city);
  }
  return std::ranges::all_of(node.cuts, [&](const Cut& cut) {
    int size = 0;
    int entries = 0;
    for_each(cut.cities.bits(), [&](int city) {
      ++size;
      if (!has(cut.cities.bits(), previous[city])) ++entries;
    });
    return size == cut.size && entries >= cut.routes;
  });
}

}  // namespace lexitour::lagrangian
