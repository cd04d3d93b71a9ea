#include "heuristic/swapper.hpp"

#include <algorithm>

namespace lexitour::heuristic {
namespace {

constexpr int kLongestEven = 60;
constexpr int kLongestNearby = 200;
constexpr std::size_t kNeighboursTried = 5;
// The way back may pay for a way over that loses so many detours.
constexpr double kLossOfEven = 1;
// A nearby swap that seems to lose so many detours may still ease a limit or the longest route.
constexpr double kSlackOfNearby = 2;

}  // namespace

bool Swapper::try_swap(Swaps swaps, Fork one, Fork other, double gain, double leeway, Work& work) {
  if (swaps == Swaps::kNone) return false;
  if (swaps == Swaps::kNearby)
    return gain > 0 && try_nearby(side_of(one, work), side_of(other, work), gain, leeway, work);
  return gain > -kLossOfEven * neighbours_->typical_detour() &&
         try_even(side_of(one, work), side_of(other, work), gain, leeway, work);
}

bool Swapper::try_even(const Side& one, const Side& other, double gain, double leeway, Work& work) {
  const int most = std::min({one.most_stops, other.most_stops, kLongestEven});
  int best = 0;
  double least = gain;
  for (int stops = 1; stops <= most; ++stops) {
    const double added = way_back(one, stops, other, stops);
    best = added < least ? stops : best;
    least = std::min(added, least);
  }
  work += 4 * Work{most};
  return best > 0 && try_stretches(one.fork, best, other.fork, best, leeway, work);
}

bool Swapper::try_nearby(const Side& one, const Side& other, double gain, double leeway,
                         Work& work) {
  for (int stops = 1; stops <= std::min(one.most_stops, kLongestNearby); ++stops) {
    const int last = one.order->cities[one.fork.leg_after(stops) + (one.fork.onwards ? 0 : 1)];
    const auto near = neighbours_->of(last);
    for (const int next : near.first(std::min(near.size(), kNeighboursTried))) {
      work += 2;
      if (tours_->salesman_of(next) != other.fork.salesman) continue;
      const int rank = tours_->rank(next);
      const int other_stops =
          other.fork.onwards ? rank - 1 - other.fork.leg : other.fork.leg - rank;
      if (other_stops < 1) continue;
      work += 8;
      if (way_back(one, stops, other, other_stops) <
              gain + kSlackOfNearby * neighbours_->typical_detour() &&
          try_stretches(one.fork, stops, other.fork, other_stops, leeway, work))
        return true;
    }
  }
  return false;
}

Swapper::Side Swapper::side_of(Fork fork, Work& work) const {
  const int stops = tours_->workload(fork.salesman).stops;
  return {fork, &tours_->order(fork.salesman, work), fork.onwards ? stops - fork.leg : fork.leg};
}

// What it adds to cross back after so many stops. It is a guess if costs differ by salesman or way.
double Swapper::way_back(const Side& one, int stops, const Side& other, int other_stops) const {
  const int ours = one.fork.leg_after(stops);
  const int theirs = other.fork.leg_after(other_stops);
  const int turn = one.fork.onwards == other.fork.onwards ? 0 : 1;
  const Fares::Table fares = fares_->table(one.fork.salesman, 0);
  return fares.between(one.order->cities[ours], other.order->cities[theirs + 1 - turn]) +
         fares.between(other.order->cities[theirs + turn], one.order->cities[ours + 1]) -
         one.order->leg_cost(ours) - other.order->leg_cost(theirs);
}

bool Swapper::try_stretches(Fork one, int stops, Fork other, int other_stops, double leeway,
                            Work& work) {
  const auto stretch = [reversed = one.onwards != other.onwards](Fork fork, int length) {
    const int first = 1 + std::min(fork.leg, fork.leg_after(length));
    return Stretch{fork.salesman, first, first + length - 1, reversed};
  };
  const auto before = [](Stretch middle) { return Stretch{middle.salesman, 1, middle.first - 1}; };
  const auto after = [&](Stretch middle) {
    return Stretch{middle.salesman, middle.last + 1, tours_->workload(middle.salesman).stops};
  };
  const Stretch ours = stretch(one, stops);
  const Stretch theirs = stretch(other, other_stops);
  return splicer_->try_splices({{one.salesman, {before(ours), theirs, after(ours)}},
                                {other.salesman, {before(theirs), ours, after(theirs)}}},
                               leeway, work);
}

}  // namespace lexitour::heuristic
