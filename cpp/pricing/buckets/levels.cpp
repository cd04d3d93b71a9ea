#include "pricing/buckets/levels.hpp"

#include <algorithm>
#include <functional>
#include <optional>
#include <utility>

namespace lexitour::pricing::buckets {
namespace {

// Levels are added in pairs and may be doubled.
constexpr Cost kLargestLevel = Cost{1} << 59;
// A path that repeats cities may get so long, before its stops have to be counted.
constexpr Cost kMostUncountedLegs = 500;
// Segments add up costs and loads, which have room only for a few visits to each city.
constexpr Cost kMostLegsACityWithSegments = 4;

struct Option {
  Consumption consumption;
  int resource = -1;  // by its place among those in use
  bool has_windows = false;
  int most_stops = 0;
  double typical_stops = 0;
};

// The least that a leg into each stop uses, in rising order.
std::vector<Cost> least_steps(const Network& network, const Consumption& consumption) {
  std::vector<Cost> steps(network.cities, kUnbounded);
  for (std::size_t at = 0; at < network.legs.size(); ++at) {
    Cost& step = steps[network.legs[at].to];
    step = std::min(step, consumption.by_leg[at]);
  }
  steps[kDepot] = kUnbounded;
  std::erase(steps, kUnbounded);
  std::ranges::sort(steps);
  return steps;
}

// Moves the start to 0, and takes away room that no route of so many stops can use. Returns nothing
// if the consumption cannot serve as a level.
std::optional<Option> option_of(const Network& network, Consumption own, int most_stops) {
  if (own.by_leg.empty()) return std::nullopt;
  const auto [least_step, most_step] = std::ranges::minmax(own.by_leg);
  const Cost start = own.least[kDepot];
  if (least_step < 0 || own.most[kDepot] < start) return std::nullopt;
  Cost room = own.most[kDepot] - start;
  const Cost latest_start = std::ranges::max(own.least) - start;
  if (most_step <= (kLargestLevel - latest_start) / (most_stops + 1)) {
    room = std::min(room, latest_start + most_step * (most_stops + 1));
  }
  if (room > kLargestLevel) return std::nullopt;
  Option option;
  for (int city = 0; city < network.cities; ++city) {
    own.least[city] = std::clamp<Cost>(own.least[city] - start, 0, room + 1);
    own.most[city] = std::clamp<Cost>(own.most[city] - start, -1, room);
    option.has_windows = option.has_windows || own.least[city] > 0 || own.most[city] < room;
  }
  for (Cost& step : own.by_leg) step = std::min(step, room + 1);
  const std::vector<Cost> steps = least_steps(network, own);
  double sum = 0;
  for (Cost left = room; const Cost step : steps) {
    left = std::max<Cost>(-1, left - step);
    option.most_stops += left >= 0 ? 1 : 0;
    sum += static_cast<double>(step);
  }
  option.typical_stops =
      static_cast<double>(room) * static_cast<double>(steps.size()) / std::max(1.0, sum);
  option.consumption = std::move(own);
  return option;
}

// Whether some elementary route could break it.
bool may_bind(const Network& network, const Consumption& own, int most_stops) {
  std::vector<Cost> steps(network.cities);
  for (std::size_t at = 0; at < network.legs.size(); ++at) {
    Cost& step = steps[network.legs[at].to];
    step = std::max(step, own.by_leg[at]);
  }
  std::sort(steps.begin() + 1, steps.end(), std::greater());
  Cost level = std::ranges::max(own.least);
  const Cost limit = std::ranges::min(own.most);
  for (int at = 0; at <= most_stops && level <= limit; ++at) level += steps[at];
  return level > limit;
}

// A route and its reverse use as much, so each leg may use the sum of its two directions.
void make_symmetric(const Network& network, Consumption& own) {
  const std::vector<Cost> one_way = own.by_leg;
  for (std::size_t at = 0; at < one_way.size(); ++at) {
    own.by_leg[at] += one_way[network.reverses[at]];
  }
  for (Cost& most : own.most) most *= 2;
}

Consumption per_leg(const Network& network, Cost step, Cost limit) {
  return Consumption::up_to(limit, network.cities, network.legs, [&](const Leg&) { return step; });
}

// Also marks each resource that its options would not settle.
std::vector<Option> options_of(const Network& network, int most_stops, std::vector<bool>& is_left) {
  std::vector<Option> options;
  network.resources.for_each([&](const auto& resource) {
    is_left.push_back(!resource.consumptions_suffice());
    for (Consumption& own : resource.consumptions(network.salesman, network.cities, network.legs)) {
      if (!may_bind(network, own, most_stops)) continue;
      if (auto option = option_of(network, std::move(own), most_stops)) {
        option->resource = static_cast<int>(is_left.size()) - 1;
        options.push_back(std::move(*option));
      } else {
        is_left.back() = true;
      }
    }
  });
  std::ranges::stable_sort(options, {}, [](const Option& own) {
    return std::pair(!own.has_windows, own.typical_stops);
  });
  return options;
}

Resources resources_left(const Network& network, const std::vector<bool>& is_left) {
  Resources left;
  int number = 0;
  network.resources.for_each([&](const auto& resource) {
    if (is_left[number++]) left.put(resource);
  });
  return left;
}

// How many legs a path may have within this consumption, if that is few enough.
std::optional<int> most_legs_within(const Network& network, const Consumption& own,
                                    bool has_segments) {
  const Cost most = has_segments
                        ? std::min(kMostUncountedLegs, kMostLegsACityWithSegments * network.cities)
                        : kMostUncountedLegs;
  Cost least_step = kUnbounded;
  for (std::size_t at = 0; at < network.legs.size(); ++at) {
    const Leg& leg = network.legs[at];
    if (leg.from != kDepot && leg.to != kDepot) least_step = std::min(least_step, own.by_leg[at]);
  }
  if (least_step == 0 || own.most[kDepot] / least_step > most) return std::nullopt;
  return static_cast<int>(own.most[kDepot] / least_step) + 2;
}

}  // namespace

LevelChoice choose_levels(const Network& network) {
  LevelChoice choice;
  int most = std::ranges::max(network.subtypes, {}, &Subtype::most).most;
  most = std::min(most, network.cities - 1);
  std::vector<bool> is_left;
  std::vector<Option> options = options_of(network, most, is_left);
  for (const Option& own : options) most = std::min(most, own.most_stops);
  choice.most_stops = most;
  if (options.empty() || (!options[0].has_windows && 2 * most < options[0].typical_stops)) {
    options.emplace(options.begin())->consumption = per_leg(network, 1, most + 1);
  }
  for (; options.size() > kLevels; options.pop_back()) is_left[options.back().resource] = true;
  choice.others = resources_left(network, is_left);

  // A consumption that was left out as slack is so only within the stop counts.
  const int reach = options[0].resource < 0 ? network.cities - 1 : options[0].most_stops;
  const std::optional<int> most_legs =
      most_legs_within(network, options[0].consumption, choice.others.in_use());
  choice.counts_stops = !most_legs || std::ranges::any_of(network.subtypes, [&](Subtype own) {
    return own.least > 1 || own.most < reach;
  });
  choice.most_legs = choice.counts_stops ? most + 1 : most_legs.value_or(0);
  choice.is_symmetric = !network.reverses.empty() && !choice.others.in_use() &&
                        std::ranges::none_of(options, &Option::has_windows);
  for (std::size_t at = 0; at < kLevels; ++at) {
    Consumption& own = choice.consumptions.at(at);
    own = at < options.size() ? std::move(options[at].consumption) : per_leg(network, 0, 0);
    if (choice.is_symmetric && (at > 0 || options[0].resource >= 0)) make_symmetric(network, own);
  }
  return choice;
}

}  // namespace lexitour::pricing::buckets
