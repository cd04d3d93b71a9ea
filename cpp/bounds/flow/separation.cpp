#include "bounds/flow/separation.hpp"

#include <algorithm>
#include <numeric>
#include <unordered_set>

#include "bounds/fewest_vehicles.hpp"

namespace lexitour::bounds::flow {
namespace {

constexpr float kLeastFlow = 0.01F;
constexpr float kLeastViolation = 0.1F;
constexpr Work kMostCutsAtCity = 40;  // on average
// Every set may grow to this size, and one in k to k times as much.
constexpr double kUsualSize = 12;

std::uint64_t hash_of(const Cut& cut) {
  std::uint64_t sum = scramble(scramble(cut.commodity) + cut.anchor);
  for (const int city : cut.cities) sum += scramble(city);
  return sum;
}

// Grows a set from one stop, each time by the stop that has the most flow to it.
class Growth {
 public:
  Growth(const Formulation& formulation, const SparseGraph& graph, const Ascent& ascent,
         int commodity)
      : commodity_(commodity),
        ways_(commodity == kAll ? FewestVehicles::all(formulation.instance())
                                : std::vector<FewestVehicles>()),
        first_(formulation.cities() + 1),
        degrees_(formulation.cities()),
        ties_(formulation.cities()) {
    for (int city = 1; city < formulation.cities(); ++city) {
      degrees_[city] = commodity == kAll ? 2 * ascent.skipped(city) : 0;
      for (const int side : {kLeaving, kEntering}) {
        for (const auto [other, arc] : graph.links(side, city)) {
          const float flow = ascent.flow(arc, commodity);
          if (other != kDepot && flow < kLeastFlow) continue;
          degrees_[city] += flow;
          if (other != kDepot) support_.emplace_back(other, flow);
        }
      }
      first_[city + 1] = static_cast<int>(support_.size());
    }
  }

  [[nodiscard]] bool is_visited(int city) const { return degrees_[city] > 2 * kLeastViolation; }

  // The most violated cut on the way. It has no cities if there is none.
  Cut grow(int seed, int most_cities, Work& work) {
    std::vector<FewestVehicles::Count> counts(ways_.size());
    Cut best{.cities = {}, .commodity = commodity_};
    int anchor = seed;
    std::size_t best_size = 0;
    float most_violation = kLeastViolation;
    float crossings = 0;
    int vehicles = 1;
    members_.clear();
    frontier_.assign(1, seed);
    while (!frontier_.empty() && std::ssize(members_) < most_cities) {
      const auto next =
          std::ranges::max_element(frontier_, {}, [&](int city) { return ties_[city]; });
      const int city = std::exchange(*next, frontier_.back());
      frontier_.pop_back();
      crossings += degrees_[city] - 2 * ties_[city];
      take_in(city);
      for (std::size_t way = 0; way < ways_.size(); ++way) {
        ways_[way].add(counts[way], city);
        vehicles = std::max(vehicles, counts[way].routes);
      }
      if (degrees_[city] > degrees_[anchor]) anchor = city;
      const float violation =
          (commodity_ == kAll ? 2 * static_cast<float>(vehicles) : degrees_[anchor]) - crossings;
      if (violation > most_violation && members_.size() > 1 && members_.size() + 1 < ties_.size()) {
        most_violation = violation;
        best_size = members_.size();
        best.anchor = commodity_ == kAll ? kDepot : anchor;
        best.vehicles = std::min(vehicles, static_cast<int>(best_size));
      }
      work += 60 + 2 * std::ssize(frontier_);
    }
    for (const int city : members_) ties_[city] = 0;
    for (const int city : frontier_) ties_[city] = 0;
    best.cities.assign(members_.begin(), members_.begin() + static_cast<std::ptrdiff_t>(best_size));
    std::ranges::sort(best.cities);
    return best;
  }

 private:
  static constexpr float kInside = -1;

  void take_in(int city) {
    members_.push_back(city);
    ties_[city] = kInside;
    for (int at = first_[city]; at < first_[city + 1]; ++at) {
      const auto [other, flow] = support_[at];
      if (ties_[other] == kInside) continue;
      if (ties_[other] == 0) frontier_.push_back(other);
      ties_[other] += flow;
    }
  }

  int commodity_;
  std::vector<FewestVehicles> ways_;
  std::vector<std::pair<int, float>> support_;  // for each stop in turn: its neighbours, with flows
  std::vector<int> first_;
  std::vector<float> degrees_;
  std::vector<float> ties_;  // by city: its flow to and from the set
  std::vector<int> members_;
  std::vector<int> frontier_;
};

// The cuts so far, and how many more cities they may hold.
struct Pool {
  std::vector<Cut>* cuts;
  std::unordered_set<std::uint64_t> hashes;
  Work room;
};

Task grow_cuts(Growth growth, int cities, int most_cities, Random* random, Pool* pool) {
  std::vector<int> seeds(cities - 1);
  std::iota(seeds.begin(), seeds.end(), 1);
  random->shuffle(seeds);
  std::vector<int> covered(cities);  // by city: the size of its largest new cut
  for (const int seed : seeds) {
    const int size = static_cast<int>(std::min<double>(most_cities, kUsualSize / random->share()));
    if (pool->room <= 0 || 2 * covered[seed] > size || !growth.is_visited(seed)) continue;
    Work work = 0;
    Cut cut = growth.grow(seed, size, work);
    if (!cut.cities.empty() && pool->hashes.insert(hash_of(cut)).second) {
      const int count = static_cast<int>(cut.cities.size());
      for (const int city : cut.cities) covered[city] = std::max(covered[city], count);
      pool->room -= count;
      pool->cuts->push_back(std::move(cut));
    }
    co_yield work;
  }
}

}  // namespace

Task renew_cuts(const Formulation* formulation, const SparseGraph* graph, const Ascent* ascent,
                int most_cities, Random* random, std::vector<Cut>* cuts) {
  std::erase_if(*cuts, [](const Cut& cut) { return cut.dual <= 0; });
  const int cities = formulation->cities();
  const int commodities = formulation->commodities();
  Pool pool{cuts, {}, kMostCutsAtCity * cities * std::min(commodities, 3)};
  for (const Cut& cut : *cuts) {
    pool.hashes.insert(hash_of(cut));
    pool.room -= std::ssize(cut.cities);
  }
  for (int commodity = kAll; commodity < (commodities > 1 ? commodities : 0); ++commodity) {
    Task task = grow_cuts(Growth(*formulation, *graph, *ascent, commodity), cities, most_cities,
                          random, &pool);
    co_yield Work{10} * graph->size();
    while (!task.done()) co_yield task.step();
  }
}

}  // namespace lexitour::bounds::flow
