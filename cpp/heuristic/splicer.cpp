#include "heuristic/splicer.hpp"

#include <algorithm>
#include <cassert>
#include <cmath>

namespace lexitour::heuristic {

bool Splicer::try_splices(std::initializer_list<Splice> splices, double leeway, Work& work) {
  double change = 0;
  std::array<Load, 2> loads;
  for (std::size_t at = 0; const Splice& splice : splices) {
    const Load load = loads[at++] = load_of(splice, work);
    change += judge_->score(splice.salesman, load) -
              judge_->score(splice.salesman, tours_->load(splice.salesman));
  }
  if (change >= leeway) return false;
  for (std::size_t at = 0; at < splices.size(); ++at) spell(splices.begin()[at], spelt_[at], work);
  for (std::size_t at = 0; at < splices.size(); ++at) {
    const int salesman = splices.begin()[at].salesman;
    tours_->set_route(salesman, spelt_[at]);
    assert(tours_->load(salesman).stops == loads[at].stops);
    assert(std::abs(tours_->load(salesman).cost - loads[at].cost) <= fares_->rounding_noise());
  }
  return true;
}

Load Splicer::load_of(const Splice& splice, Work& work) const {
  const Fares& fare = *fares_;
  Load load;
  int here = kDepot;
  const auto go = [&](int city) {
    load.cost += fare(splice.salesman, load.stops++, here, city);
    here = city;
  };
  for (const auto [owner, first, last, reversed] : splice.stretches) {
    if (first > last) continue;
    const Order& order = tours_->order(owner, work);
    const bool shifted = reversed || load.stops != first - 1;
    const bool repriced = (instance_->by == CostKind::kLeg && shifted) ||
                          (instance_->by == CostKind::kSalesman && owner != splice.salesman);
    if (repriced) {
      for (int at = 0; at <= last - first; ++at)
        go(order.cities[reversed ? last - at : first + at]);
      work += last - first;
      continue;
    }
    go(order.cities[reversed ? last : first]);
    const auto& sums = reversed && !instance_->symmetric ? order.backwards : order.forwards;
    load = {load.cost + sums[last] - sums[first], load.stops + last - first};
    here = order.cities[reversed ? first : last];
  }
  load.cost += fare(splice.salesman, load.stops, here, kDepot);
  work += 35;
  return load;
}

void Splicer::spell(const Splice& splice, std::vector<int>& stops, Work& work) const {
  stops.clear();
  for (const auto [owner, first, last, reversed] : splice.stretches) {
    if (first > last) continue;
    const auto cities = tours_->order(owner, work).cities.begin();
    const auto added = stops.insert(stops.end(), cities + first, cities + last + 1);
    if (reversed) std::reverse(added, stops.end());
  }
  work += 5 * std::ssize(stops);
}

}  // namespace lexitour::heuristic
