#include "exact/assignment_bound.hpp"

#include <algorithm>
#include <cmath>

namespace lexitour::exact {
namespace {

std::vector<Cost> with_staying_home(const Instance& instance, const Cost* from_depot) {
  std::vector<Cost> row(from_depot, from_depot + instance.cities);
  const auto must_go = std::ranges::count_if(instance.team, [](auto s) { return s.least > 0; });
  if (must_go < instance.most_routes()) row[kDepot] = 0;
  return row;
}

}  // namespace

AssignmentBound::AssignmentBound(const CheapestLegs& legs)
    : instance_(&legs.instance()),
      legs_(&legs),
      depot_row_(with_staying_home(*instance_, legs.row(kDepot))),
      assignment_(pose()) {}

Assignment AssignmentBound::pose() const {
  std::vector<const Cost*> rows(instance_->most_legs(), depot_row_.data());
  for (int from = 1; from < instance_->cities; ++from) rows[from] = legs_->row(from);
  std::vector<int> capacities(instance_->cities, 1);
  capacities[kDepot] = instance_->most_routes();
  return {std::move(rows), std::move(capacities)};
}

Cost AssignmentBound::bound() const {
  const Instance& instance = *instance_;
  // Those who stay home count as 0 in the mean, so either count may give the lower one.
  const int out = std::min(instance.most_routes(), instance.travellers());
  return std::min(instance.least_objective(assignment_.value(), out),
                  instance.least_objective(assignment_.value(), instance.travellers()));
}

Cost AssignmentBound::typical_regret() const {
  std::vector<Cost> regrets;
  for (int from = 0; from < instance_->cities; ++from) {
    Cost least = kForbidden;
    for (int to = 0; to < instance_->cities; ++to) {
      const Cost regret = assignment_.regret(from, to);
      least = std::min(least, regret > 0 ? regret : kForbidden);
    }
    if (least != kForbidden) regrets.push_back(least);
  }
  if (regrets.empty()) return 1;
  const auto middle = regrets.begin() + std::ssize(regrets) / 2;
  std::ranges::nth_element(regrets, middle);
  return *middle;
}

Potentials AssignmentBound::potentials() const {
  const int cities = instance_->cities;
  Potentials potentials{std::vector<Cost>(cities), std::vector<Cost>(cities)};
  for (int city = 0; city < cities; ++city) {
    potentials.leaving[city] = assignment_.row_price(city);
    potentials.entering[city] = assignment_.column_price(city);
  }
  // Staying home holds the depot's prices down, but it is no leg.
  Cost least_out = kForbidden;
  Cost least_in = kForbidden;
  for (int city = 1; city < cities; ++city) {
    least_out = std::min(least_out, assignment_.regret(kDepot, city));
    least_in = std::min(least_in, assignment_.regret(city, kDepot));
  }
  if (least_out != kForbidden) potentials.leaving[kDepot] += least_out;
  if (least_in != kForbidden) potentials.entering[kDepot] += least_in;

  double magnitude = 0;
  for (int city = 0; city < cities; ++city) {
    magnitude += (city == kDepot ? instance_->salesmen() : 1) *
                 (std::abs(static_cast<double>(potentials.leaving[city])) +
                  std::abs(static_cast<double>(potentials.entering[city])));
  }
  if (magnitude < 3.0 * kLargestSum) return potentials;
  for (int city = 0; city < cities; ++city) {
    const Cost least = *std::min_element(legs_->row(city), legs_->row(city) + cities);
    potentials.leaving[city] = least == kForbidden ? 0 : least;
    potentials.entering[city] = 0;
  }
  return potentials;
}

}  // namespace lexitour::exact
