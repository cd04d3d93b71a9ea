#include "heuristic/moves/cross_exchange.hpp"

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

bool CrossExchange::try_exchange(CrossExchanges cross_exchanges, Crossing one, Crossing other,
                                 double gain, double threshold, Work& work) {
  if (cross_exchanges == CrossExchanges::kNone) return false;
  if (cross_exchanges == CrossExchanges::kNearby)
    return gain > 0 && try_nearby(side_of(one, work), side_of(other, work), gain, threshold, work);
  return gain > -kLossOfEven * neighbours_->typical_detour() &&
         try_even(side_of(one, work), side_of(other, work), gain, threshold, work);
}

bool CrossExchange::try_even(const Side& one, const Side& other, double gain, double threshold,
                             Work& work) {
  const int most = std::min({one.most_stops, other.most_stops, kLongestEven});
  int best = 0;
  double least = gain;
  for (int stops = 1; stops <= most; ++stops) {
    const double added = way_back(one, stops, other, stops);
    best = added < least ? stops : best;
    least = std::min(added, least);
  }
  work += 4 * Work{most};
  return best > 0 && try_substrings(one.crossing, best, other.crossing, best, threshold, work);
}

bool CrossExchange::try_nearby(const Side& one, const Side& other, double gain, double threshold,
                               Work& work) {
  for (int stops = 1; stops <= std::min(one.most_stops, kLongestNearby); ++stops) {
    const int last =
        one.route->cities[one.crossing.leg_after(stops) + (one.crossing.onwards ? 0 : 1)];
    const auto near = neighbours_->of(last);
    for (const int next : near.first(std::min(near.size(), kNeighboursTried))) {
      work += 2;
      if (solution_->salesman_of(next) != other.crossing.salesman) continue;
      const int rank = solution_->rank(next);
      const int other_stops =
          other.crossing.onwards ? rank - 1 - other.crossing.leg : other.crossing.leg - rank;
      if (other_stops < 1) continue;
      work += 8;
      if (way_back(one, stops, other, other_stops) <
              gain + kSlackOfNearby * neighbours_->typical_detour() &&
          try_substrings(one.crossing, stops, other.crossing, other_stops, threshold, work))
        return true;
    }
  }
  return false;
}

CrossExchange::Side CrossExchange::side_of(Crossing crossing, Work& work) const {
  const int stops = solution_->totals(crossing.salesman).stops;
  return {crossing, &solution_->indexed(crossing.salesman, work),
          crossing.onwards ? stops - crossing.leg : crossing.leg};
}

// What it adds to cross back after so many stops. It is a guess if costs differ by salesman or way.
double CrossExchange::way_back(const Side& one, int stops, const Side& other,
                               int other_stops) const {
  const int ours = one.crossing.leg_after(stops);
  const int theirs = other.crossing.leg_after(other_stops);
  const int turn = one.crossing.onwards == other.crossing.onwards ? 0 : 1;
  const ArcCosts::Table arc_costs = arc_costs_->table(one.crossing.salesman, 0);
  return arc_costs.between(one.route->cities[ours], other.route->cities[theirs + 1 - turn]) +
         arc_costs.between(other.route->cities[theirs + turn], one.route->cities[ours + 1]) -
         one.route->leg_cost(ours) - other.route->leg_cost(theirs);
}

bool CrossExchange::try_substrings(Crossing one, int stops, Crossing other, int other_stops,
                                   double threshold, Work& work) {
  const auto substring = [reversed = one.onwards != other.onwards](Crossing crossing, int length) {
    const int first = 1 + std::min(crossing.leg, crossing.leg_after(length));
    return Substring{crossing.salesman, first, first + length - 1, reversed};
  };
  const auto before = [](Substring middle) {
    return Substring{middle.salesman, 1, middle.first - 1};
  };
  const auto after = [&](Substring middle) {
    return Substring{middle.salesman, middle.last + 1, solution_->totals(middle.salesman).stops};
  };
  const Substring ours = substring(one, stops);
  const Substring theirs = substring(other, other_stops);
  return splicer_->try_splices({{one.salesman, {before(ours), theirs, after(ours)}},
                                {other.salesman, {before(theirs), ours, after(theirs)}}},
                               threshold, work);
}

}  // namespace lexitour::heuristic
