#include "heuristic/exact_local_search.hpp"

#include <algorithm>
#include <utility>

#include "resources/route_walk.hpp"

namespace lexitour::heuristic {
namespace {

constexpr int kFewCities = 12;
constexpr int kTriesPerLeg = 12;
constexpr int kMostPerturbations = 12;

}  // namespace

bool ExactLocalSearch::suits(const Instance& instance) {
  const bool limits_costs =
      instance.caps_routes() || instance.rules.resources.read_costs<OrderDependent>();
  return instance.cities <= kFewCities || (instance.facilities() > 1 && limits_costs);
}

void ExactLocalSearch::advance(const Plan& fallback, Incumbent& incumbent, Work beside,
                               Work& work) {
  const Work budget = instance_->cities <= kFewCities ? beside : beside / 4;
  for (const Work end = work + budget; work < end; work += 30 + 4 * std::ssize(legs_)) {
    if (--patience_ < 0) restart(incumbent.plan() ? *incumbent.plan() : fallback);
    candidate_ = legs_;
    // Two changes at once get past a rule that either alone would break.
    for (int changes = random_->below(4) == 0 ? 2 : 1; changes > 0; --changes) change(candidate_);
    const Score tried = score(candidate_);
    if (tried > score_) continue;
    std::swap(legs_, candidate_);
    if (std::exchange(score_, tried) == tried) continue;
    patience_ = kTriesPerLeg * static_cast<int>(legs_.size());
    if (tried.faults == 0 && tried.objective <= incumbent.cost()) incumbent.offer(plan());
  }
}

void ExactLocalSearch::restart(const Plan& plan) {
  legs_.clear();
  std::vector<bool> visited(instance_->cities);
  for (std::size_t salesman = 0; salesman < plan.routes.size(); ++salesman) {
    const std::vector<int>& route = plan.routes[salesman];
    for (std::size_t leg = 0; leg <= route.size(); ++leg) {
      const bool chosen = !plan.facilities.empty() && leg < plan.facilities[salesman].size();
      legs_.push_back(
          {leg < route.size() ? route[leg] : kDepot, chosen ? plan.facilities[salesman][leg] : 0});
      visited[legs_.back().to] = true;
    }
  }
  for (int city = 1; city < instance_->cities; ++city) {
    if (!visited[city]) legs_.push_back({city, 0});
  }
  if (instance_->rules.has_skips()) legs_.push_back({kDepot, 0});
  const int perturbations =
      instance_->cities <= kFewCities ? random_->below(kMostPerturbations) : 0;
  for (int count = 0; count < perturbations; ++count) change(legs_);
  score_ = score(legs_);
  score_.total += 1;  // so that a lucky perturbation counts as a gain
  patience_ = kTriesPerLeg * static_cast<int>(legs_.size());
}

// The last leg stays the end of the last route.
void ExactLocalSearch::change(std::vector<Step>& legs) const {
  const int size = static_cast<int>(legs.size());
  const auto any = [&](int count) { return legs.begin() + random_->below(count); };
  const auto one = any(size - 1);
  const auto other = any(size - 1);
  const auto [first, last] = std::minmax(one, other);
  switch (random_->below(instance_->facilities() > 1 ? 6 : 3)) {
    case 0:
      std::swap(one->to, other->to);
      break;
    case 1:
      std::reverse(first, last + 1);
      break;
    case 2:
      std::rotate(first, first + random_->below(static_cast<int>(last - first) + 1), last + 1);
      break;
    case 3: {
      const auto leg = any(size);
      leg->facility = random_->below(instance_->facilities());
      break;
    }
    default:
      std::swap(one->facility, any(size)->facility);
  }
}

ExactLocalSearch::Score ExactLocalSearch::score(const std::vector<Step>& legs) {
  const Rules& rules = instance_->rules;
  uses_left_ = instance_->facility_limits;
  Score score{0, -kUnbounded, 0};
  Cost charges = 0;
  auto first = legs.begin();
  for (int salesman = 0; salesman < instance_->salesmen(); ++salesman) {
    const auto end = std::ranges::find(first, legs.end(), kDepot, &Step::to) + 1;
    for (auto stop = first; stop + 1 != end && rules.charges.in_use(); ++stop) {
      charges += rules.charges.of_stop(salesman, stop->to, static_cast<int>(stop - first));
    }
    const Score route = score_of_route(salesman, {std::exchange(first, end), end});
    score = {score.faults + route.faults, std::max(score.objective, route.total),
             score.total + route.total};
  }
  if (!instance_->longest()) score.objective = score.total;
  score = {score.faults, score.objective + charges, score.total + charges};
  for (; first != legs.end() && first->to != kDepot; ++first) {
    const bool optional = rules.may_skip(first->to);
    const Cost cost = optional ? rules.skip_costs[first->to] : 0;
    score = {score.faults + (optional ? 0 : 1), score.objective + cost, score.total + cost};
  }
  return score;
}

ExactLocalSearch::Score ExactLocalSearch::score_of_route(int salesman, std::span<const Step> legs) {
  const Instance& instance = *instance_;
  const int stops = static_cast<int>(legs.size()) - 1;
  const auto [least, most] = instance.team[salesman];
  Score score{std::max({0, least - stops, stops - most}), 0, 0};
  RouteWalk<AllResources> walk(instance.rules.resources, salesman);
  for (int leg = 0; const auto [to, facility] : legs) {
    Cost cost = 0;
    if (leg < instance.legs_of(salesman, stops)) {
      const int table = uses_left_.empty() ? instance.table_of(salesman, leg) : facility;
      cost = instance.leg_cost(salesman, std::min(table, instance.tables - 1), walk.here(), to);
      const bool uses_facility = !uses_left_.empty() && leg >= instance.rules.first_leg(salesman);
      score.faults += static_cast<int>(cost == kForbidden) +
                      static_cast<int>(uses_facility && --uses_left_[facility] < 0);
    }
    ++leg;
    if (cost == kForbidden) cost = 0;
    score.total += cost;
    walk.go(to, cost);
  }
  score.faults += walk.broken_rules();
  return score;
}

Plan ExactLocalSearch::plan() const {
  Plan plan = Plan::empty(*instance_);
  for (int salesman = 0, here = kDepot; const auto [to, facility] : legs_) {
    if (std::exchange(here, to) != to) plan.add_leg(salesman, to, facility);
    if (to == kDepot) ++salesman;
  }
  return plan;
}

}  // namespace lexitour::heuristic
