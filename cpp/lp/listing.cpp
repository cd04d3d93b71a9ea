#include "lp/listing.hpp"

#include <algorithm>
#include <unordered_map>
#include <utility>

#include "model/random.hpp"

namespace lexitour::lp {
namespace {

constexpr Work kWorkBetweenPauses = 2'000'000;
constexpr Work kWorkToSortAWalk = 150;

Cost weight_of(const Letter& letter) {
  const auto [low, high] = std::minmax(letter.from, letter.to);
  return static_cast<Cost>(scramble(low * kMostCities + high) >> 24U);
}

}  // namespace

Task Listing::run(std::size_t most_walks) {
  walks_.assign(network_->cities, {});
  walks_[kDepot].emplace_back();
  Work work = 0;
  for (int leg = 0; leg <= network_->most_stops; ++leg) {
    longer_.assign(network_->cities, {});
    std::size_t count = 0;
    for (const Letter& letter : network_->letters[leg]) {
      count -= longer_[letter.to].size();
      extend(leg, letter, work);
      count += longer_[letter.to].size();
      if (steps_.size() + count > most_walks) co_return;
      if (work > kWorkBetweenPauses) co_yield std::exchange(work, 0);
    }
    for (std::vector<Walk>& walks : longer_) {
      work += kWorkToSortAWalk * std::ssize(walks);
      drop_dearer(walks);
      if (work > kWorkBetweenPauses) co_yield std::exchange(work, 0);
    }
    close_layer();
  }
  complete_ = true;
  co_yield work;
}

void Listing::extend(int leg, const Letter& letter, Work& work) {
  const auto& endings = guide_->labels(leg + 1, letter.to);
  if (endings.empty()) return;
  const Cost dearest = threshold_ - endings.front().price - letter.price;
  const Cost weight = weight_of(letter);
  for (const Walk& walk : walks_[letter.from]) {
    if (walk.label.price >= dearest) return;
    work += 12;
    Walk longer{walk.label, walk.weight + weight};
    Label& label = longer.label;
    label.price += letter.price;
    label.cost += letter.cost;
    if (!guide_->can_end(leg + 1, letter.to, label, threshold_, work)) continue;
    if (letter.to != kDepot) {
      label.memory[letter.to] = true;
      label.load += network_->demands[letter.to];
      label.price += network_->trios.visit(letter.to, label.open);
    }
    longer_[letter.to].push_back(longer);
  }
}

// Leaves the others in order of price.
void Listing::drop_dearer(std::vector<Walk>& walks) {
  const auto rank = [](const Walk& walk) { return std::pair(walk.label.cost, walk.weight); };
  std::unordered_map<CitySet, std::pair<Cost, Cost>> least(walks.size());
  for (const Walk& walk : walks) {
    auto& known = least.try_emplace(walk.label.memory, rank(walk)).first->second;
    known = std::min(known, rank(walk));
  }
  std::erase_if(walks, [&](const Walk& walk) { return least[walk.label.memory] < rank(walk); });
  std::ranges::stable_sort(walks, {}, [](const Walk& walk) { return walk.label.price; });
}

void Listing::close_layer() {
  for (const Walk& walk : std::exchange(longer_[kDepot], {})) finish(walk);
  for (int city = 1; city < network_->cities; ++city) {
    for (Walk& walk : longer_[city]) {
      steps_.push_back({city, walk.label.parent});
      walk.label.parent = static_cast<int>(steps_.size()) - 1;
    }
  }
  std::swap(walks_, longer_);
}

void Listing::finish(const Walk& walk) {
  Route route;
  for (int at = walk.label.parent; at >= 0; at = steps_[at].parent) {
    route.stops.push_back(steps_[at].city);
  }
  std::ranges::reverse(route.stops);
  if (!reversible_ || route.stops.front() <= route.stops.back())
    routes_.push_back(std::move(route));
}

}  // namespace lexitour::lp
