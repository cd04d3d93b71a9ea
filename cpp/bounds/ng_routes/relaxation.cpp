#include "bounds/ng_routes/relaxation.hpp"

#include <algorithm>
#include <utility>

namespace lexitour::bounds::ng_routes {
namespace {

constexpr int kNowhere = -1;

}  // namespace

const Cost* Relaxation::legs_from(int stops, int city) {
  const Instance& instance = *instance_;
  Cost* legs = &priced_legs_[static_cast<std::size_t>(city) * instance.cities];
  if (std::exchange(priced_after_[city], stops) == stops) return legs;
  // The leg to an open end has no table.
  const int table = std::min(instance.table_of(0, stops), instance.tables - 1);
  const auto cost_to = [&](int to) { return scale_.scaled(instance.leg_cost(0, table, city, to)); };
  legs[kDepot] = stops < range_.least ? kNoWalk : stops == 0 ? 0 : cost_to(kDepot);
  if (stops == range_.most) return legs;
  for (int to = 1; to < instance.cities; ++to) legs[to] = cost_to(to) - (*multipliers_)[to];
  return legs;
}

Work Relaxation::complete(int stops, int city) {
  const Cost* legs = legs_from(stops, city);
  Cost* own = completions_after(stops);
  if (stops == range_.most) {
    for (const int state : graph_->states_at(city)) own[state] = legs[kDepot];
    return 2 * std::ssize(graph_->states_at(city));
  }
  const Cost* next = completions_after(stops + 1);
  Cost without_memory = legs[kDepot];
  for (const int to : graph_->unmarked(city)) {
    without_memory = std::min(without_memory, legs[to] + next[to]);
  }
  Work work = Work{6} * instance_->cities;
  for (const int state : graph_->states_at(city)) {
    Cost least = without_memory;
    const auto transitions = graph_->transitions(state);
    for (const auto [to, target] : transitions) least = std::min(least, legs[to] + next[target]);
    own[state] = least;
    work += 10 + 2 * std::ssize(transitions);
  }
  return work;
}

Task Relaxation::solve(StopRange stops) {
  range_ = stops;
  priced_after_.assign(instance_->cities, kNowhere);
  completions_.resize(static_cast<std::size_t>(stops.most + 1) * graph_->states());
  for (int made = stops.most; made > 0; --made) {
    Work work = 0;
    for (int city = 1; city < instance_->cities; ++city) work += complete(made, city);
    co_yield work;
  }
  complete(0, kDepot);
}

void Relaxation::list_legs(int stops, Head head, Cost margin, bool is_full, NearWalks& walks) {
  const Cost own = completions_after(stops)[head.state];
  const int city = graph_->city(head.state);
  const Cost* legs = legs_from(stops, city);
  const Cost home_regret = legs[kDepot] - own;
  walks.add_node(city, head.regret + home_regret <= margin ? home_regret : kForbidden);
  if (stops == range_.most) return;
  const Cost* next = completions_after(stops + 1);
  bool has_way = home_regret == 0;
  const auto offer = [&](int to, int state) {
    const Cost regret = legs[to] + next[state] - own;
    if (head.regret + regret > margin || (is_full && (regret > 0 || has_way))) return;
    has_way = true;
    if (places_[state] == kNowhere) {
      places_[state] = static_cast<int>(next_heads_.size());
      next_heads_.push_back({state, kUnbounded});
    }
    Cost& least = next_heads_[places_[state]].regret;
    least = std::min(least, head.regret + regret);
    walks.add_leg(first_next_node_ + places_[state], regret);
  };
  for (const int to : graph_->unmarked(city)) offer(to, to);
  for (const auto [to, state] : graph_->transitions(head.state)) offer(to, state);
}

Task Relaxation::list_near_walks(Cost margin, int most_legs, NearWalks* walks) {
  walks->clear();
  places_.assign(graph_->states(), kNowhere);
  next_heads_.assign(1, {kDepot, 0});
  first_next_node_ = 0;
  for (int stops = 0; !next_heads_.empty(); ++stops) {
    const std::vector<Head> heads = std::exchange(next_heads_, {});
    for (const Head& head : heads) places_[head.state] = kNowhere;
    first_next_node_ += static_cast<int>(heads.size());
    for (const Head& head : heads) {
      list_legs(stops, head, margin, walks->legs() > most_legs, *walks);
    }
    co_yield (3 * std::ssize(heads) + Work{3} * instance_->cities) * instance_->cities;
  }
}

}  // namespace lexitour::bounds::ng_routes
