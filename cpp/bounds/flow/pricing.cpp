#include "bounds/flow/pricing.hpp"

#include <algorithm>
#include <cassert>
#include <cmath>
#include <span>
#include <utility>

namespace lexitour::bounds::flow {
namespace {

// In multiples of the largest cost.
constexpr Cost kLargestDual = 4;
constexpr Cost kLargestCutSum = 2;
constexpr Cost kClosed = 16;  // the potential of a level that no route can be at

// A potential falls by at most so many temperatures. A higher limit would slow the search.
constexpr float kMostSlack = 4;
// The cheapest arcs that a search finds are passed on.
constexpr int kMostArcsPassedOn = 4;

constexpr int kNone = -1;

// Whether this cost and these potentials are below the least at any level.
bool undercuts(Cost cost, const CostBlock& potentials, const CostBlock& least) {
  Cost signs = 0;
  for (int lane = 0; lane < kBlock; ++lane) signs |= cost + potentials[lane] - least[lane];
  return signs < 0;
}

}  // namespace

Pricing::Pricing(const Formulation& formulation, const Duals& duals, const SparseGraph& graph,
                 const Ascent& ascent)
    : formulation_(&formulation), duals_(&duals), graph_(&graph), ascent_(&ascent) {}

Cost Pricing::whole(float figure) const {
  const auto most = static_cast<float>(kLargestDual * formulation_->scale().largest());
  return std::isnan(figure) ? 0 : static_cast<Cost>(std::clamp(figure, -most, most));
}

Task Pricing::run() {
  const int cities = formulation_->cities();
  CutDuals common_cuts(cities);
  add_cuts(kAll, common_cuts);
  value_ = -common_cuts.fixed_refund();
  const Cost whole_fleet = std::max(Cost{0}, whole(duals_->whole_fleet));
  value_ += 2 * whole_fleet * formulation_->least_routes();
  std::vector<Cost> least(cities);
  for (int city = 1; city < cities; ++city) {
    least[city] =
        std::min(formulation_->skip_cost(city), kClosed * formulation_->scale().largest());
  }
  for (int number = 0; number < duals_->commodities; ++number) {
    const Commodity& commodity = formulation_->commodity(number);
    const Cost fleet = whole(duals_->fleet[number]);
    value_ -= 2 * fleet * (fleet > 0 ? commodity.most_routes : commodity.least_routes);
    cuts_ = common_cuts;
    add_cuts(number, cuts_);
    take_potentials(number, fleet - whole_fleet);
    co_yield Work{4} * cities * duals_->levels;
    for (int block = 0; block * kBlock <= commodity.top_level; ++block) {
      for (Task task = settle_block(&commodity, block); !task.done();) co_yield task.step();
    }
    for (int city = 1; city < cities; ++city) {
      least[city] = std::min(least[city], least_stop_cost(commodity, city));
    }
    co_yield Work{5} * cities * duals_->levels;
  }
  for (const Cost cost : least) value_ += cost;
}

void Pricing::add_cuts(int commodity, CutDuals& cuts) const {
  for (const Cut& cut : duals_->cuts) {
    if (cut.commodity == commodity)
      cuts.add(cut, whole(cut.dual), kLargestCutSum * formulation_->scale().largest());
  }
}

// The ascent takes a cut's dual off the legs that cross it. With that taken off the potentials of
// its stops, it is paid by the legs inside instead.
void Pricing::take_potentials(int number, Cost at_depot) {
  const Commodity& commodity = formulation_->commodity(number);
  const int cities = formulation_->cities();
  Block closed;
  closed.fill(kClosed * formulation_->scale().largest());
  for (const int side : {kLeaving, kEntering}) {
    potentials_[side].assign(static_cast<std::size_t>(duals_->levels / kBlock) * cities, closed);
    for (int city = 1; city < cities; ++city) {
      if (commodity.stop_costs[city] == kForbidden) continue;
      const Passage& passage = commodity.passages[city];
      const Cost first = side == kLeaving ? passage.out(0) : 0;
      const Cost last = side == kLeaving ? passage.out(passage.most_in) : passage.most_in;
      const float* given = &duals_->potentials[side][duals_->offset(city, number)];
      for (int level = first / kWholeLevel; level <= divided_up(last, kWholeLevel); ++level) {
        potential(side, city, level) = whole(given[level]) - cuts_.sum_at(city);
      }
    }
  }
  potential(kLeaving, kDepot, 0) = at_depot;
  for (int level = commodity.least_last_level; level <= commodity.top_level; ++level) {
    potential(kEntering, kDepot, level) = at_depot;
  }
}

// Sets the potentials on one side of all stops to the least that keep every arc from being
// negative. At low levels the depot holds the entering side in place, and at high ones the other.
Task Pricing::settle_block(const Commodity* commodity, int block) {
  const int side =
      block == 0 || (2 * block + 1) * kBlock <= commodity->top_level + 1 ? kLeaving : kEntering;
  const int far_side = 1 - side;
  const int cities = formulation_->cities();
  for (int city = 1; city < cities; ++city) {
    const Cost cost = side == kLeaving ? formulation_->arc_cost(*commodity, kDepot, city)
                                       : formulation_->arc_cost(*commodity, city, kDepot);
    Block& potentials = block_at(far_side, city, block);
    for (int lane = 0; lane < kBlock; ++lane) {
      potentials[lane] = std::max(potentials[lane], -cost - block_at(side, kDepot, block)[lane]);
    }
  }
  if (formulation_->instance().space != nullptr) {
    floors_.emplace(*formulation_, *commodity,
                    std::span(&block_at(far_side, kDepot, block), cities));
  }
  co_yield Work{30} * cities;
  for (int city = 1; city < cities; ++city) {
    if (commodity->stop_costs[city] != kForbidden)
      co_yield settle_city(*commodity, side, city, block);
  }
}

Work Pricing::settle_city(const Commodity& commodity, int side, int city, int block) {
  Block& own = block_at(side, city, block);
  Search search{&commodity, &block_at(1 - side, kDepot, block), side, city};
  const Cost slack = whole(kMostSlack * ascent_->temperature(city));
  for (int lane = 0; lane < kBlock; ++lane) search.least[lane] = slack - own[lane];
  for (const SparseGraph::Link link : graph_->links(side, city)) try_arc(search, link.other);
  search.best.fill(kNone);
  if (floors_) {
    const RegionFloors& floors = *floors_;
    const Block tilts = floors.tilts(city);
    const auto floor = [&](int region) -> Cost {
      search.work += 14;
      return floors.may_undercut(city, tilts, region, search.least) ? -1 : 0;
    };
    formulation_->instance().space->search(city, 0, floor,
                                           [&](int other) { try_arc(search, other); });
    assert(is_complete(search));
  } else {
    for (int other = 1; other < formulation_->cities(); ++other) try_arc(search, other);
  }

  std::array<std::pair<Cost, int>, kBlock> found;  // reduced costs and far ends
  for (int lane = 0; lane < kBlock; ++lane) {
    const int other = search.best[lane];
    found[lane] = {other == kNone ? kUnbounded : own[lane] + search.least[lane], other};
    own[lane] = -search.least[lane];
  }
  std::ranges::sort(found);
  for (const auto& [cost, other] : std::span(found).first(kMostArcsPassedOn)) {
    if (other != kNone) missing_arcs_.push_back(search.arc_with(other));
  }
  return search.work;
}

inline void Pricing::try_arc(Search& search, int other) const {
  search.work += 6;
  if (other == search.city) return;
  const auto [from, to] = search.arc_with(other);
  const Space* space = formulation_->instance().space;
  Cost cost = space != nullptr && other != kDepot
                  ? formulation_->of_distance(*search.commodity, space->cost(from, to))
                  : formulation_->arc_cost(*search.commodity, from, to);
  const Block& potentials = search.far_potentials[other];
  if (!undercuts(cost, potentials, search.least)) return;
  search.work += 20;
  if (other != kDepot && !formulation_->is_timely(from, to)) return;
  cost += cuts_.of_leg(from, to);
  for (int lane = 0; lane < kBlock; ++lane) {
    if (cost + potentials[lane] >= search.least[lane]) continue;
    search.least[lane] = cost + potentials[lane];
    search.best[lane] = other;
  }
}

// Tries every arc, where that is quick and distances are exact.
bool Pricing::is_complete(const Search& search) const {
  constexpr int kMostCities = 300;
  const Instance& instance = formulation_->instance();
  if (instance.cities > kMostCities || instance.space->ruler().exponent() != 0) return true;
  Search again = search;
  for (int other = 1; other < instance.cities; ++other) try_arc(again, other);
  return again.least == search.least;
}

Cost Pricing::least_stop_cost(const Commodity& commodity, int city) {
  if (commodity.stop_costs[city] == kForbidden) return kForbidden;
  // Rounds up.
  const auto at = [&](int side, Cost position) {
    const int level = position / kWholeLevel;
    const Cost below = potential(side, city, level);
    const Cost share = position % kWholeLevel;
    if (share == 0) return below;
    return below + divided_up((potential(side, city, level + 1) - below) * share, kWholeLevel);
  };
  const Passage& passage = commodity.passages[city];
  Cost most = -kUnbounded;
  passage.for_each_corner(
      [&](Cost in) { most = std::max(most, at(kEntering, in) + at(kLeaving, passage.out(in))); });
  return commodity.stop_costs[city] - cuts_.refund(city) - most;
}

}  // namespace lexitour::bounds::flow
