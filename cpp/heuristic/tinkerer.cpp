#include "heuristic/tinkerer.hpp"

#include <algorithm>
#include <utility>

namespace lexitour::heuristic {
namespace {

constexpr int kFewCities = 12;
constexpr int kTriesPerLeg = 12;
constexpr int kMostShakes = 12;

}  // namespace

bool Tinkerer::suits(const Instance& instance) {
  const bool routes_compete = instance.longest() || instance.route_cap < kUnbounded;
  return instance.cities <= kFewCities || (instance.facilities() > 1 && routes_compete);
}

void Tinkerer::advance(const Plan& fallback, Incumbent& incumbent, Work beside, Work& work) {
  const Work budget = instance_->cities <= kFewCities ? beside : beside / 4;
  for (const Work end = work + budget; work < end; work += 30 + 4 * std::ssize(legs_)) {
    if (--patience_ < 0) restart(incumbent.plan() ? *incumbent.plan() : fallback);
    trial_ = legs_;
    // Two changes at once get past a rule that either alone would break.
    for (int changes = random_->below(4) == 0 ? 2 : 1; changes > 0; --changes) change(trial_);
    const Score tried = score(trial_);
    if (tried > score_) continue;
    std::swap(legs_, trial_);
    if (std::exchange(score_, tried) == tried) continue;
    patience_ = kTriesPerLeg * static_cast<int>(legs_.size());
    if (tried.faults == 0 && tried.objective <= incumbent.cost()) incumbent.offer(plan());
  }
}

void Tinkerer::restart(const Plan& plan) {
  legs_.clear();
  for (std::size_t salesman = 0; salesman < plan.routes.size(); ++salesman) {
    const std::vector<int>& route = plan.routes[salesman];
    for (std::size_t leg = 0; leg <= route.size(); ++leg) {
      const bool chosen = !plan.facilities.empty() && !route.empty();
      legs_.push_back(
          {leg < route.size() ? route[leg] : kDepot, chosen ? plan.facilities[salesman][leg] : 0});
    }
  }
  const int shakes = instance_->cities <= kFewCities ? random_->below(kMostShakes) : 0;
  for (int shake = 0; shake < shakes; ++shake) change(legs_);
  score_ = score(legs_);
  score_.total += 1;  // so that a lucky shake counts as a gain
  patience_ = kTriesPerLeg * static_cast<int>(legs_.size());
}

// The last leg stays the last salesman's way home.
void Tinkerer::change(std::vector<Leg>& legs) const {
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

Tinkerer::Score Tinkerer::score(const std::vector<Leg>& legs) {
  const Instance& instance = *instance_;
  uses_left_ = instance.facility_limits;
  Score score;
  Cost longest = -kUnbounded;
  Cost route = 0;
  for (int salesman = 0, stops = 0, here = kDepot; const auto [to, facility] : legs) {
    if (to != here) {
      const int table = uses_left_.empty() ? instance.table_of(salesman, stops) : facility;
      const Cost cost = instance.leg(std::min(table, instance.tables - 1), here, to);
      route += cost == kForbidden ? 0 : cost;
      score.faults += static_cast<int>(cost == kForbidden) +
                      static_cast<int>(!uses_left_.empty() && --uses_left_[facility] < 0);
    }
    here = to;
    if (to != kDepot) {
      ++stops;
      continue;
    }
    const auto [least, most] = instance.team[salesman++];
    score.faults +=
        std::max({0, least - stops, stops - most}) + (route > instance.route_cap ? 1 : 0);
    score.total += route;
    longest = std::max(longest, std::exchange(route, 0));
    stops = 0;
  }
  score.objective = instance.longest() ? longest : score.total;
  return score;
}

Plan Tinkerer::plan() const {
  Plan plan = Plan::empty(*instance_);
  for (int salesman = 0, here = kDepot; const auto [to, facility] : legs_) {
    if (std::exchange(here, to) != to) plan.add_leg(salesman, to, facility);
    if (to == kDepot) ++salesman;
  }
  return plan;
}

}  // namespace lexitour::heuristic
