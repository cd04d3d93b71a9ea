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
  return instance.cities <= kFewCities || (instance.facilities() > 1 && instance.caps_routes());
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
  const int shakes = instance_->cities <= kFewCities ? random_->below(kMostShakes) : 0;
  for (int shake = 0; shake < shakes; ++shake) change(legs_);
  score_ = score(legs_);
  score_.total += 1;  // so that a lucky shake counts as a gain
  patience_ = kTriesPerLeg * static_cast<int>(legs_.size());
}

// The last leg stays the end of the last route.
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
  const Rules& rules = instance_->rules;
  uses_left_ = instance_->facility_limits;
  Score score{0, -kUnbounded, 0};
  auto first = legs.begin();
  for (int salesman = 0; salesman < instance_->salesmen(); ++salesman) {
    const auto end = std::ranges::find(first, legs.end(), kDepot, &Leg::to) + 1;
    const Score route = score_of_route(salesman, {std::exchange(first, end), end});
    score = {score.faults + route.faults, std::max(score.objective, route.total),
             score.total + route.total};
  }
  if (!instance_->longest()) score.objective = score.total;
  for (; first != legs.end() && first->to != kDepot; ++first) {
    const bool optional = rules.may_skip(first->to);
    const Cost cost = optional ? rules.skip_costs[first->to] : 0;
    score = {score.faults + (optional ? 0 : 1), score.objective + cost, score.total + cost};
  }
  return score;
}

Tinkerer::Score Tinkerer::score_of_route(int salesman, std::span<const Leg> legs) {
  const Instance& instance = *instance_;
  const int stops = static_cast<int>(legs.size()) - 1;
  const auto [least, most] = instance.team[salesman];
  Score score{std::max({0, least - stops, stops - most}), 0, 0};
  Cost load = 0;
  for (int leg = 0, here = kDepot;
       const auto [to, facility] : legs.first(instance.legs_of(salesman, stops))) {
    const int table = uses_left_.empty() ? instance.table_of(salesman, leg++) : facility;
    const Cost cost =
        instance.fare(salesman, std::min(table, instance.tables - 1), std::exchange(here, to), to);
    score.total += cost == kForbidden ? 0 : cost;
    score.faults += static_cast<int>(cost == kForbidden) +
                    static_cast<int>(!uses_left_.empty() && --uses_left_[facility] < 0);
    load += instance.rules.demand(to);
  }
  const Terms& terms = instance.rules.terms[salesman];
  score.faults +=
      static_cast<int>(score.total > terms.max_cost) + static_cast<int>(load > terms.capacity);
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
