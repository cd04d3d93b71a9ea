#include "bounds/cheapest_legs.hpp"

#include <set>
#include <span>

namespace lexitour::bounds {
namespace {

constexpr std::size_t kMostLegsToBases = 4'000'000;

}  // namespace

CheapestLegs::CheapestLegs(const Instance& instance) : instance_(&instance) {
  const bool ruled = instance.rules.change_costs();
  if (ruled) measure_bases();
  if (instance.space != nullptr || (!ruled && instance.tables == 1)) return;
  const auto cells = static_cast<std::size_t>(instance.cities) * instance.cities;
  if (ruled) {
    least_.reserve(cells);
    for (int from = 0; from < instance.cities; ++from) {
      for (int to = 0; to < instance.cities; ++to) {
        least_.push_back(from == to ? skip(from) : with_rules(from, to));
      }
    }
    return;
  }
  least_.assign(cells, kForbidden);
  for (int table = 0; table < instance.tables; ++table) {
    std::ranges::transform(least_, std::span(instance.row(table, 0), cells), least_.begin(),
                           [](Cost one, Cost other) { return std::min(one, other); });
  }
}

void CheapestLegs::measure_bases() {
  std::set<int> starts;
  std::set<int> ends;
  for (const Salesman& own : instance_->rules.salesmen) {
    starts.insert(own.start);
    ends.insert(own.end);
  }
  // With this many bases the search would be slow and one of them is near anyway, so these legs
  // count as 0. That is valid because no distance is negative.
  const bool too_many = instance_->space != nullptr &&
                        std::max(starts.size(), ends.size()) * instance_->cities > kMostLegsToBases;
  out_.assign(instance_->cities, too_many ? 0 : kForbidden);
  home_ = out_;
  if (too_many) return;
  for (int city = 1; city < instance_->cities; ++city) {
    for (const int start : starts) {
      out_[city] = std::min(out_[city], start == kOpen ? 0 : between_places(start, city));
    }
    for (const int end : ends) {
      home_[city] = std::min(home_[city], end == kOpen ? 0 : between_places(city, end));
    }
  }
}

Cost CheapestLegs::between_places(int from, int to) const {
  Cost least = kForbidden;
  for (int table = 0; table < instance_->tables; ++table) {
    least = std::min(least, instance_->leg(table, from, to));
  }
  return multiplied(least,
                    least < 0 ? instance_->rules.most_factor : instance_->rules.least_factor);
}

Cost CheapestLegs::with_rules(int from, int to) const {
  if (from == kDepot) return out_[to];
  return to == kDepot ? home_[from] : between_places(from, to);
}

}  // namespace lexitour::bounds
