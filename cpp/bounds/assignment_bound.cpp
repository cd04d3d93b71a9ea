#include "bounds/assignment_bound.hpp"

#include <algorithm>
#include <cmath>

namespace lexitour::bounds {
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
      assignment_(make_assignment()) {}

Assignment AssignmentBound::make_assignment() const {
  std::vector<const Cost*> rows(instance_->most_legs(), depot_row_.data());
  for (int from = 1; from < instance_->cities; ++from) rows[from] = legs_->row(from);
  std::vector<int> capacities(instance_->cities, 1);
  capacities[kDepot] = instance_->most_routes();
  return {std::move(rows), std::move(capacities)};
}

Cost AssignmentBound::bound() const {
  const Instance& instance = *instance_;
  // A salesman who stays at home counts as 0 in the mean route cost. The total may be negative, so
  // either number of routes can give the lower mean.
  const int out = std::min(instance.most_routes(), instance.real_salesmen());
  return std::min(instance.least_objective(assignment_.value(), out),
                  instance.least_objective(assignment_.value(), instance.real_salesmen()));
}

Cost AssignmentBound::typical_reduced_cost() const {
  std::vector<Cost> reduced_costs;
  for (int from = 0; from < instance_->cities; ++from) {
    Cost least = kForbidden;
    for (int to = 0; to < instance_->cities; ++to) {
      const Cost reduced_cost = assignment_.regret(from, to);
      least = std::min(least, reduced_cost > 0 ? reduced_cost : kForbidden);
    }
    if (least != kForbidden) reduced_costs.push_back(least);
  }
  if (reduced_costs.empty()) return 1;
  const auto middle = reduced_costs.begin() + std::ssize(reduced_costs) / 2;
  std::ranges::nth_element(reduced_costs, middle);
  return *middle;
}

AssignmentDuals AssignmentBound::duals() const {
  const int cities = instance_->cities;
  AssignmentDuals duals{std::vector<Cost>(cities), std::vector<Cost>(cities)};
  for (int city = 0; city < cities; ++city) {
    duals.leaving[city] = assignment_.row_dual(city);
    duals.entering[city] = assignment_.column_dual(city);
  }
  // The option of staying at home keeps the depot's duals low. It is not a leg, so they can be
  // raised until a real leg is tight.
  Cost least_out = kForbidden;
  Cost least_in = kForbidden;
  for (int city = 1; city < cities; ++city) {
    least_out = std::min(least_out, assignment_.regret(kDepot, city));
    least_in = std::min(least_in, assignment_.regret(city, kDepot));
  }
  if (least_out != kForbidden) duals.leaving[kDepot] += least_out;
  if (least_in != kForbidden) duals.entering[kDepot] += least_in;

  double magnitude = 0;
  for (int city = 0; city < cities; ++city) {
    magnitude += (city == kDepot ? instance_->salesmen() : 1) *
                 (std::abs(static_cast<double>(duals.leaving[city])) +
                  std::abs(static_cast<double>(duals.entering[city])));
  }
  if (magnitude < 3.0 * kLargestSum) return duals;
  for (int city = 0; city < cities; ++city) {
    const Cost least = *std::min_element(legs_->row(city), legs_->row(city) + cities);
    duals.leaving[city] = least == kForbidden ? 0 : least;
    duals.entering[city] = 0;
  }
  return duals;
}

}  // namespace lexitour::bounds
