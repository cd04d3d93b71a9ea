#include "bounds/ng_routes/state_graph.hpp"

#include <algorithm>
#include <numeric>
#include <unordered_map>

namespace lexitour::bounds::ng_routes {
namespace {

constexpr std::size_t kLargestNgSet = 12;

}  // namespace

StateGraph::StateGraph(int cities) : ng_sets_(cities), marks_(cities) {}

bool StateGraph::forbid_cycle(std::span<const int> cycle) {
  const int repeated = cycle.front();
  const auto between = cycle.subspan(1, cycle.size() - 2);
  const auto is_full = [&](int city) {
    return !ng_sets_[city][repeated] && ng_sets_[city].count() >= kLargestNgSet;
  };
  if (std::ranges::any_of(between, is_full)) return false;
  bool is_new = false;
  const auto put = [&](Cities& cities, int city) {
    is_new = is_new || !cities[city];
    cities.set(city);
  };
  for (const int city : between) put(ng_sets_[city], repeated);
  for (std::size_t at = 1; at < cycle.size(); ++at) put(marks_[cycle[at - 1]], cycle[at]);
  return is_new;
}

Task StateGraph::build() {
  const int cities = static_cast<int>(marks_.size());
  std::vector<std::vector<int>> marked(cities);
  unmarked_.assign(cities, {});
  states_at_.assign(cities, {});
  std::vector<std::unordered_map<Cities, int>> numbers(cities);
  for (int from = 0; from < cities; ++from) {
    for (int to = 1; to < cities; ++to) {
      if (to != from) (marks_[from][to] ? marked : unmarked_)[from].push_back(to);
    }
    numbers[from][{}] = from;
  }
  std::vector<Cities> memories(cities);
  cities_.resize(cities);
  std::iota(cities_.begin(), cities_.end(), 0);
  first_.assign(1, 0);
  transitions_.clear();
  for (int state = 0; state < states(); ++state) {
    const int from = cities_[state];
    const Cities visited = Cities(memories[state]).set(from);
    states_at_[from].push_back(state);
    for (const int to : marked[from]) {
      if (visited[to]) continue;
      const auto [entry, is_new] = numbers[to].try_emplace(visited & ng_sets_[to], states());
      if (is_new) {
        memories.push_back(entry->first);
        cities_.push_back(to);
      }
      transitions_.push_back({to, entry->second});
    }
    first_.push_back(static_cast<int>(transitions_.size()));
    co_yield 100 + 50 * std::ssize(marked[from]);
  }
}

}  // namespace lexitour::bounds::ng_routes
