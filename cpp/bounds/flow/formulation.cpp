#include "bounds/flow/formulation.hpp"

#include <algorithm>
#include <numeric>
#include <utility>

#include "bounds/fewest_vehicles.hpp"

namespace lexitour::bounds::flow {
namespace {

constexpr int kSpareBits = 3;

}  // namespace

Formulation::Formulation(const CheapestLegs& legs, Resolution resolution)
    : legs_(&legs),
      scale_(legs.instance(), kSpareBits),
      most_levels_(resolution.levels),
      by_time_(resolution.by_time) {
  const auto& time = instance().rules.resources.get<TimeResource>();
  const FewestVehicles tightest = FewestVehicles::tightest(instance());
  packing_ = tightest.packing();
  least_routes_ = std::min(tightest.needed_for_all(), instance().most_routes());
  for (int city = 1; city < cities(); ++city) whole_load_ += size_of(city);

  const Partition groups = group_salesmen(resolution.commodities);
  commodities_.resize(groups.size());
  for (int salesman = 0; salesman < instance().salesmen(); ++salesman) {
    if (instance().team[salesman].most > 0)
      commodities_[groups.of(salesman)].members.push_back(salesman);
  }
  set_stop_costs(groups);
  std::erase_if(commodities_, [](const Commodity& own) { return own.members.empty(); });
  for (Commodity& commodity : commodities_) describe(commodity);
  if (time.in_use()) {
    std::vector<int> team(instance().salesmen());
    std::iota(team.begin(), team.end(), 0);
    timetable_.emplace(time.clock(), team);
  }
}

Task Formulation::find_passages() {
  for (Commodity& commodity : commodities_) {
    if (by_time_) {
      commodity.top_level = most_levels_ - 1;
      const Timetable own(instance().rules.resources.get<TimeResource>().clock(),
                          commodity.members);
      for (Task task = own.find_passages(commodity.top_level, &commodity.passages); !task.done();) {
        co_yield task.step();
      }
    } else {
      set_loads(commodity);
    }
    for (int city = 1; city < cities(); ++city) {
      if (commodity.passages[city].most_in < 0) commodity.stop_costs[city] = kForbidden;
    }
    levels_ = std::max(levels_, (commodity.top_level / kBlock + 1) * kBlock);
  }
}

Cost Formulation::size_of(int city) const {
  return packing_ != nullptr ? packing_->sizes[city] : 1;
}

Cost Formulation::room_of(int salesman) const {
  return std::min(whole_load_, packing_ != nullptr ? packing_->rooms[salesman]
                                                   : Cost{instance().team[salesman].most});
}

// Parts the salesmen by one trait after another, as long as the groups stay few enough.
Partition Formulation::group_salesmen(int most_commodities) {
  const Instance& whole = instance();
  const Rules& rules = whole.rules;
  Partition groups(whole.salesmen());
  const auto refine = [&](auto key_of) {
    Partition finer = groups;
    finer.refine(key_of);
    if (finer.size() > most_commodities) return false;
    groups = std::move(finer);
    return true;
  };
  has_charges_ = !whole.longest() && refine([&](int who) { return rules.charges.fixed(who); });
  refine([&](int who) { return std::pair(rules.salesmen[who].start, rules.salesmen[who].end); });
  refine([&](int who) { return rules.salesmen[who].factor; });
  refine([&](int who) { return by_time_ ? whole.types.by_resources.of(who) : room_of(who); });
  refine([&](int who) { return whole.types.by_leg_costs.of(who); });
  return groups;
}

void Formulation::set_stop_costs(const Partition& groups) {
  const Rules& rules = instance().rules;
  const auto mark = [&](const Territories& territories, int city, std::vector<bool>& holds) {
    holds.assign(groups.size(), !territories.in_use());
    if (!territories.in_use()) return;
    for (const int salesman : territories.holders(city)) holds[groups.of(salesman)] = true;
  };
  for (Commodity& commodity : commodities_) commodity.stop_costs.assign(cities(), kForbidden);
  std::vector<bool> allowed;
  std::vector<bool> owned;
  for (int city = 1; city < cities(); ++city) {
    mark(rules.territories, city, allowed);
    mark(rules.charges.owners(), city, owned);
    for (int group = 0; group < groups.size(); ++group) {
      Commodity& commodity = commodities_[group];
      if (!allowed[group] || commodity.members.empty()) continue;
      const bool pays = has_charges_ && !owned[group];
      commodity.stop_costs[city] =
          pays ? scale_.scaled(rules.charges.moved(commodity.members.front(), city)) : 0;
    }
  }
}

void Formulation::describe(Commodity& commodity) const {
  const Instance& whole = instance();
  const Salesman& first = whole.rules.salesmen[commodity.members.front()];
  commodity.least_factor = commodity.most_factor = first.factor;
  if (has_charges_) commodity.fixed_cost = whole.rules.charges.fixed(commodity.members.front());
  for (const int salesman : commodity.members) {
    const Salesman& own = whole.rules.salesmen[salesman];
    commodity.least_factor = std::min(commodity.least_factor, own.factor);
    commodity.most_factor = std::max(commodity.most_factor, own.factor);
    commodity.shares_bases &= own.start == first.start && own.end == first.end;
    commodity.least_routes += whole.team[salesman].least > 0 ? 1 : 0;
    if (whole.by == CostKind::kSalesman) commodity.tables.push_back(whole.first_tables[salesman]);
  }
  for (int table = 0; whole.by != CostKind::kSalesman && table < whole.tables; ++table) {
    commodity.tables.push_back(table);
  }
  commodity.most_routes = std::min(whole.most_routes(), static_cast<int>(commodity.members.size()));
}

// A load that never binds gets only level 0.
void Formulation::set_loads(Commodity& commodity) const {
  Cost room = 0;
  int least_stops = cities();
  for (const int salesman : commodity.members) {
    room = std::max(room, room_of(salesman));
    least_stops = std::min(least_stops, instance().team[salesman].least);
  }
  const bool binds = 0 < room && room < whole_load_;
  commodity.top_level = binds ? static_cast<int>(std::min<Cost>(room, most_levels_ - 1)) : 0;
  const Cost top = commodity.top_level * kWholeLevel;
  commodity.passages.resize(cities());
  for (int city = 1; city < cities(); ++city) {
    const bool fits = size_of(city) <= room;
    const Cost size = binds && fits ? position_of(size_of(city), room, commodity.top_level) : 0;
    commodity.passages[city] = {.size = size, .most_in = fits ? top - size : -1, .top = top};
  }
  if (binds && packing_ == nullptr) {
    commodity.least_last_level =
        static_cast<int>(least_stops * position_of(1, room, commodity.top_level) / kWholeLevel);
  }
}

Cost Formulation::between_places(const Commodity& commodity, int from, int to) const {
  if (from == kOpen || to == kOpen) return 0;
  Cost least = kForbidden;
  for (const int table : commodity.tables) least = std::min(least, instance().leg(table, from, to));
  return multiplied(least, least < 0 ? commodity.most_factor : commodity.least_factor);
}

Cost Formulation::arc_cost(const Commodity& commodity, int from, int to) const {
  if (from != kDepot && to != kDepot) return scale_.scaled(between_places(commodity, from, to));
  const Salesman& own = instance().rules.salesmen[commodity.members.front()];
  const Cost cost = !commodity.shares_bases ? legs_->cost(from, to)
                    : from == kDepot        ? between_places(commodity, own.start, to)
                                            : between_places(commodity, from, own.end);
  return scale_.scaled(cost != kForbidden && from == kDepot ? cost + commodity.fixed_cost : cost);
}

Cost Formulation::skip_cost(int city) const {
  return instance().rules.may_skip(city) ? scale_.scaled(legs_->skip(city)) : kForbidden;
}

Cost Formulation::objective(Cost value) const {
  const Instance& whole = instance();
  const Cost sum = scale_.unscaled(value);
  if (has_charges_) return sum + whole.rules.service_sum;
  return std::min(whole.least_objective(sum, whole.most_routes()), whole.least_objective(sum, 1));
}

}  // namespace lexitour::bounds::flow
