#include "model/charges.hpp"

#include <algorithm>
#include <numeric>

#include "model/instance.hpp"
#include "model/require.hpp"

namespace lexitour {
namespace {

// Those who need not go out must hold what the others cannot. That costs at least as much as if
// each could be hired for a part of his room, the cheapest room first.
template <class Size, class Room>
Cost least_hire(const Instance& instance, Size size_of, Room room_of) {
  Cost needed = 0;
  for (int city = 1; city < instance.cities; ++city) {
    needed += instance.rules.may_skip(city) ? 0 : size_of(city);
  }
  std::vector<std::pair<double, Cost>> offers;  // the price of a unit, and the units
  const Cost all = needed;
  for (int salesman = 0; salesman < instance.salesmen() && needed > 0; ++salesman) {
    const Cost room = std::min<Cost>(all, room_of(salesman));
    if (instance.team[salesman].least > 0) {
      needed -= room;
    } else if (room > 0 && instance.team[salesman].most > 0) {
      const auto fixed = static_cast<double>(instance.rules.charges.fixed(salesman));
      offers.emplace_back(fixed / static_cast<double>(room), room);
    }
  }
  std::ranges::sort(offers);
  double sum = 0;
  for (const auto& [price, room] : offers) {
    if (needed <= 0) break;
    sum += price * static_cast<double>(std::min(room, needed));
    needed -= room;
  }
  constexpr double kBelowRounding = 1 - 1e-10;
  return static_cast<Cost>(sum * kBelowRounding);
}

Cost highest(const std::vector<Cost>& costs) { return costs.empty() ? 0 : std::ranges::max(costs); }

}  // namespace

void Charges::validate(int cities, int salesmen) const {
  require(fixed_costs_.empty() || std::ssize(fixed_costs_) == salesmen, "one fixed cost each");
  require(std::ssize(move_costs_) == (owners_.in_use() ? cities : 0), "one move cost a city");
  owners_.validate(cities, salesmen);
  const auto is_charge = [](Cost cost) { return 0 <= cost && cost <= kLargestSum; };
  require(
      std::ranges::all_of(fixed_costs_, is_charge) && std::ranges::all_of(move_costs_, is_charge),
      "a charge is out of range");
}

Cost Charges::of_route(int salesman, std::span<const int> stops) const {
  if (!in_use_ || stops.empty()) return 0;
  Cost sum = fixed(salesman);
  if (!owners_.in_use()) return sum;
  for (const int city : stops) sum += moved(salesman, city);
  return sum;
}

Cost Charges::most_of_stop() const { return highest(fixed_costs_) + highest(move_costs_); }

Cost Charges::most_of_route(int salesman) const {
  Cost sum = fixed(salesman);
  for (int city = 1; city < std::ssize(move_costs_); ++city) sum += moved(salesman, city);
  return sum;
}

bool Charges::interchangeable(int city, int other) const {
  return !owners_.in_use() || (move_costs_[city] == move_costs_[other] &&
                               owners_.holders(city) == owners_.holders(other));
}

Cost unavoidable_charges(const Instance& instance) {
  Cost sum = 0;
  for (int salesman = 0; salesman < instance.salesmen(); ++salesman) {
    sum += instance.team[salesman].least > 0 ? instance.rules.charges.fixed(salesman) : 0;
  }
  return sum;
}

Cost least_charges(const Instance& instance) {
  if (!instance.rules.charges.in_use()) return 0;
  Cost hire = least_hire(
      instance, [](int) { return 1; }, [&](int salesman) { return instance.team[salesman].most; });
  for (const Packing& packing : instance.packings) {
    hire = std::max(hire, least_hire(
                              instance, [&](int city) { return packing.sizes[city]; },
                              [&](int salesman) { return packing.rooms[salesman]; }));
  }
  return unavoidable_charges(instance) + hire;
}

}  // namespace lexitour
