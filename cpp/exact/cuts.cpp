#include "exact/cuts.hpp"

#include <algorithm>
#include <functional>
#include <optional>
#include <utility>

#include "exact/rooms.hpp"

namespace lexitour::exact {
namespace {

constexpr double kLeastShortfall = 0.24;
constexpr int kMostNewCuts = 4;

struct BrokenCut {
  Cut cut;
  double shortfall;
};

// Grows a set from one city, each time by the city that the walks tie to it most.
class Growth {
 public:
  Growth(const Graph& graph, const Usage& usage, const Alphabet& alphabet)
      : graph_(&graph),
        by_stops_(*graph.instance, false),
        by_load_(*graph.instance, true),
        ties_(graph.cities),
        visits_(graph.cities),
        pull_(graph.cities) {
    for (int from = 0; from < graph.cities; ++from) {
      for_each(alphabet.successors(from), [&](int to) {
        const double share = usage.leg(from, to);
        visits_[to] += share;
        if (share < kFaintest || from == kDepot || to == kDepot) return;
        ties_[from].emplace_back(to, share);
        ties_[to].emplace_back(from, share);
      });
    }
  }

  std::optional<BrokenCut> most_broken_from(int city, Work& work) {
    std::optional<BrokenCut> worst;
    CitySet cities(graph_->words);
    std::ranges::fill(pull_, 0);
    border_.clear();
    double entries = 0;
    Rooms::Count stops;
    Rooms::Count load;
    for (int size = 1; size < graph_->cities - 1 && city != kDepot; ++size) {
      add(cities.bits(), city);
      entries += visits_[city] - pull_[city];
      by_stops_.add(stops, city);
      by_load_.add(load, city);
      const int needed = std::max({1, stops.routes, load.routes});
      const double shortfall = needed - entries;
      if (size > 2 && shortfall > (worst ? worst->shortfall : kLeastShortfall)) {
        worst = {{cities, size, needed}, shortfall};
      }
      for (const auto& [other, share] : ties_[city]) {
        if (pull_[other] == 0 && !has(cities.bits(), other)) border_.push_back(other);
        pull_[other] += share;
      }
      work += 30 + 10 * std::ssize(ties_[city]) + 3 * std::ssize(border_);
      city = take_most_tied();
    }
    return worst;
  }

 private:
  static constexpr double kFaintest = 1e-3;

  int take_most_tied() {
    if (border_.empty()) return kDepot;
    const auto most = std::ranges::max_element(border_, {}, [&](int city) { return pull_[city]; });
    const int city = std::exchange(*most, border_.back());
    border_.pop_back();
    return city;
  }

  const Graph* graph_;
  Rooms by_stops_;
  Rooms by_load_;
  std::vector<std::vector<std::pair<int, double>>> ties_;
  std::vector<double> visits_;
  std::vector<double> pull_;
  std::vector<int> border_;
};

}  // namespace

int add_cuts(const Graph& graph, const Usage& usage, Block& block, Work& work) {
  Growth growth(graph, usage, block.alphabet);
  std::vector<BrokenCut> found;
  for (int city = 1; city < graph.cities; ++city) {
    if (auto broken = growth.most_broken_from(city, work)) found.push_back(*broken);
  }
  std::ranges::stable_sort(found, std::greater(), &BrokenCut::shortfall);
  int added = 0;
  for (const BrokenCut& broken : found) {
    if (added >= kMostNewCuts || std::ssize(block.cuts) >= 2 * Work{graph.cities}) break;
    if (std::ranges::count(block.cuts, broken.cut.cities, &Cut::cities) > 0) continue;
    block.cuts.push_back(broken.cut);
    ++added;
  }
  block.prices.resize_cuts(block.cuts.size());
  return added;
}

}  // namespace lexitour::exact
