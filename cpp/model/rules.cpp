#include "model/rules.hpp"

#include <algorithm>
#include <map>
#include <numeric>
#include <utility>

#include "model/require.hpp"

namespace lexitour {
namespace {

void check(const Rules& rules, int cities, int places) {
  for (const std::size_t size : {rules.demands.size(), rules.service.size(),
                                 rules.skip_costs.size(), rules.territories.size()}) {
    require(size == 0 || std::cmp_equal(size, cities), "a rule needs an entry for each city");
  }
  const auto is_base = [&](int place) {
    return place == kDepot || (cities <= place && place < places);
  };
  for (const Terms& own : rules.terms) {
    require(is_base(own.start) && (own.end == kOpen || is_base(own.end)), "no such base");
    require(own.pace >= 0, "bad pace");
  }
  for (const Cost demand : rules.demands) {
    require(0 <= demand && demand <= kLargestSum / (cities - 1), "a demand is out of range");
  }
  for (const int territory : rules.territories) {
    require(0 <= territory && territory < std::ssize(rules.holders), "no such territory");
  }
  for (const std::vector<int>& salesmen : rules.holders) {
    for (const int salesman : salesmen) {
      require(0 <= salesman && salesman < std::ssize(rules.terms), "no such salesman");
    }
  }
}

void survey_salesmen(Rules& rules) {
  const std::size_t salesmen = rules.terms.size();
  std::vector<std::vector<std::size_t>> held(salesmen);
  rules.words_in_holding = (salesmen + 63) / 64;
  rules.holdings.assign(rules.holders.size() * rules.words_in_holding, 0);
  for (std::size_t territory = 0; territory < rules.holders.size(); ++territory) {
    for (const int salesman : rules.holders[territory]) {
      rules.holdings[territory * rules.words_in_holding + salesman / 64] |= std::uint64_t{1}
                                                                            << salesman % 64;
      held[salesman].push_back(territory);
    }
  }
  std::map<std::pair<double, std::vector<std::size_t>>, int> kinds;
  rules.least_pace = rules.most_pace = rules.terms.front().pace;
  for (std::size_t salesman = 0; salesman < salesmen; ++salesman) {
    const Terms& own = rules.terms[salesman];
    const auto kind = kinds.try_emplace({own.pace, std::move(held[salesman])}, kinds.size()).first;
    rules.kinds.push_back(kind->second);
    rules.least_pace = std::min(rules.least_pace, own.pace);
    rules.most_pace = std::max(rules.most_pace, own.pace);
    rules.reprices |= own.start != kDepot || own.end != kDepot || own.pace != 1;
    rules.has_caps |= own.max_cost < kUnbounded;
  }
  rules.typical_pace = std::max(1e-30, std::sqrt(rules.least_pace * rules.most_pace));
}

}  // namespace

void Rules::survey(int cities, int places) {
  check(*this, cities, places);
  reprices = charges_stops() || places > cities;
  survey_salesmen(*this);
  service_sum = std::reduce(service.begin(), service.end());
  if (const Cost sum = std::reduce(demands.begin(), demands.end()); sum > 0) {
    mean_demand = static_cast<double>(sum) / (cities - 1);
  }
  for (const Cost cost : skip_costs) {
    optional_cities += cost == kForbidden ? 0 : 1;
    least_skip_sum += std::min(Cost{0}, cost);
  }
}

}  // namespace lexitour
