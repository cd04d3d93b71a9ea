#include "paper/pattern.hpp"

#include <algorithm>
#include <utility>

namespace lexitour::paper {

Pattern::Pattern(Rules rules, bool any_negative_cost)
    : rules_(std::move(rules)),
      any_negative_cost_(any_negative_cost),
      crew_size_(rules_.layer_rule == LayerRule::kSalesman ? 1 : rules_.salesmen()),
      ranges_by_most_(rules_.stop_ranges),
      leg_out_(rules_.cities),
      leg_in_(rules_.cities),
      departures_(rules_.salesmen()),
      returns_(rules_.salesmen()),
      routes_done_(rules_.salesmen()),
      layer_uses_(rules_.layer_limits.size()) {
  std::ranges::sort(ranges_by_most_, {}, &StopRange::most);
}

void Pattern::add(const Letter& letter) {
  const Chain chain = chain_through(letter);
  if (chain.is_route) {
    const Wide dearest = routes_.empty() ? chain.cost : std::max(chain.cost, dearest_route());
    routes_.push_back({chain.stops, dearest, free_room_after(chain.stops).value_or(0)});
    ++routes_done_[crew(letter)];
  }
  if (letter.origin != rules_.depot) leg_out_[letter.origin] = &letter;
  if (letter.target != rules_.depot) leg_in_[letter.target] = &letter;
  added_.push_back({&letter, chain.is_route});
  value_ = value_ + letter.cost;
  count(letter, +1);
}

void Pattern::remove_last() {
  const auto [letter, completed_route] = added_.back();
  added_.pop_back();
  if (completed_route) {
    routes_.pop_back();
    --routes_done_[crew(*letter)];
  }
  leg_out_[letter->origin] = leg_in_[letter->target] = nullptr;
  value_ = value_ - letter->cost;
  count(*letter, -1);
}

void Pattern::count(const Letter& letter, int change) {
  if (letter.origin == rules_.depot) departures_[crew(letter)] += change;
  if (letter.target == rules_.depot) returns_[crew(letter)] += change;
  (letter.stays_home() ? at_home_ : layer_uses_[letter.layer]) += change;
}

bool Pattern::makes_good_chain(const Letter& letter,
                               const std::optional<Wide>& route_cutoff) const {
  if (!may_follow(leg_in_[letter.origin], &letter) ||
      !may_follow(&letter, leg_out_[letter.target])) {
    return false;
  }
  const Chain chain = chain_through(letter);
  if (chain.is_loop || (route_cutoff && !costs_below(chain, *route_cutoff))) return false;
  return rules_.layer_rule == LayerRule::kSalesman ? fits_own_count(chain, letter.layer)
                                                   : fits_team_counts(chain);
}

bool Pattern::may_follow(const Letter* earlier, const Letter* later) const {
  if (earlier == nullptr || later == nullptr || rules_.layer_rule == LayerRule::kAny) return true;
  return later->layer == earlier->layer + (rules_.layer_rule == LayerRule::kLeg ? 1 : 0);
}

Pattern::Chain Pattern::chain_through(const Letter& letter) const {
  Wide cost = letter.cost;
  int legs = 1;
  int first = letter.origin;
  int last = letter.target;
  for (; leg_in_[first] != nullptr; first = leg_in_[first]->origin, ++legs) {
    cost = cost + leg_in_[first]->cost;
  }
  for (; leg_out_[last] != nullptr; last = leg_out_[last]->target, ++legs) {
    cost = cost + leg_out_[last]->cost;
  }
  const int depot_ends = (first == rules_.depot ? 1 : 0) + (last == rules_.depot ? 1 : 0);
  const bool is_loop = depot_ends == 0 && last == letter.origin;
  return {cost, legs, legs + 1 - depot_ends, depot_ends == 2, is_loop};
}

bool Pattern::fits_own_count(const Chain& chain, int salesman) const {
  const auto [least, most] = rules_.stop_ranges[salesman];
  if (routes_done_[salesman] > 0 || chain.stops > most) return false;
  const bool has_other_legs = layer_uses_[salesman] >= chain.legs;
  return !chain.is_route || (!has_other_legs && chain.stops >= least);
}

bool Pattern::fits_team_counts(const Chain& chain) const {
  if (chain.is_route) return free_room_after(chain.stops).has_value();
  const int room = routes_.empty() ? ranges_by_most_.back().most : routes_.back().most_free_room;
  return chain.stops <= room;
}

bool Pattern::costs_below(const Chain& chain, Wide route_cutoff) const {
  if (!routes_.empty() && dearest_route() >= route_cutoff) return false;
  // A negative cost could still make an open chain cheaper.
  return chain.cost < route_cutoff || (any_negative_cost_ && !chain.is_route);
}

// Shares out the routes and one more of so many stops, as lexitour/paper/counts.py does. Returns
// the most stops that a salesman who is left free may make, or nothing if a route is left over.
std::optional<int> Pattern::free_room_after(int stops) const {
  waiting_.assign(1, stops);
  for (const Route& route : routes_) waiting_.push_back(route.stops);
  std::ranges::sort(waiting_);
  int room = 0;
  for (const auto [least, most] : ranges_by_most_) {
    const auto lowest = std::ranges::lower_bound(waiting_, least);
    if (lowest != waiting_.end() && *lowest <= most) {
      waiting_.erase(lowest);
    } else {
      room = most;
    }
  }
  return waiting_.empty() ? std::optional(room) : std::nullopt;
}

}  // namespace lexitour::paper
