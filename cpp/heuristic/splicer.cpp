#include "heuristic/splicer.hpp"

#include <algorithm>
#include <cassert>
#include <cmath>

namespace lexitour::heuristic {

bool Splicer::try_splices(std::initializer_list<Splice> splices, double leeway, Work& work) {
  double change = 0;
  std::array<Workload, 2> workloads;
  for (std::size_t at = 0; const Splice& splice : splices) {
    const Workload workload = workloads[at++] = workload_of(splice, work);
    change += judge_->score(splice.salesman, workload) -
              judge_->score(splice.salesman, tours_->workload(splice.salesman));
  }
  if (change >= leeway) return false;
  for (std::size_t at = 0; at < splices.size(); ++at) spell(splices.begin()[at], spelt_[at], work);
  for (std::size_t at = 0; at < splices.size(); ++at) {
    const int salesman = splices.begin()[at].salesman;
    tours_->set_route(salesman, spelt_[at]);
    assert(tours_->workload(salesman).stops == workloads[at].stops);
    assert(tours_->workload(salesman).load == workloads[at].load);
    assert(std::abs(tours_->workload(salesman).cost - workloads[at].cost) <=
           fares_->rounding_noise());
  }
  return true;
}

Workload Splicer::workload_of(const Splice& splice, Work& work) const {
  const Fares& fare = *fares_;
  const std::vector<int>& kinds = instance_->rules.kinds;
  Workload workload;
  int here = kDepot;
  const auto go = [&](int city) {
    workload.cost += fare(splice.salesman, workload.stops++, here, city);
    here = city;
  };
  for (const auto [owner, first, last, reversed] : splice.stretches) {
    if (first > last) continue;
    const Order& order = tours_->order(owner, work);
    if (!order.loads.empty()) workload.load += order.loads[last] - order.loads[first - 1];
    const bool shifted = reversed || workload.stops != first - 1;
    const bool repriced = (instance_->by == CostKind::kLeg && shifted) ||
                          (owner != splice.salesman && (instance_->by == CostKind::kSalesman ||
                                                        kinds[owner] != kinds[splice.salesman]));
    if (repriced) {
      for (int at = 0; at <= last - first; ++at)
        go(order.cities[reversed ? last - at : first + at]);
      work += last - first;
      continue;
    }
    go(order.cities[reversed ? last : first]);
    const auto& sums = reversed && !instance_->symmetric ? order.backwards : order.forwards;
    workload.cost += sums[last] - sums[first];
    workload.stops += last - first;
    here = order.cities[reversed ? first : last];
  }
  workload.cost += fare(splice.salesman, workload.stops, here, kDepot);
  work += 35;
  return workload;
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
