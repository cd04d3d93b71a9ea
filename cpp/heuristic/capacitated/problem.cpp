#include "heuristic/capacitated/problem.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <type_traits>
#include <utility>

namespace lexitour::heuristic::capacitated {
namespace {

// The general moves soon solve a smaller problem, and a larger one is split into regions.
constexpr int kLeastCities = 60;
constexpr int kMostCities = 2000;
// A stop is tried all along a route, and a long route needs exchanges of edges within it.
constexpr double kMostMeanStops = 40;

// A forbidden leg costs at least eight others, and rounding must not hide a detour.
constexpr double kLongestLeg = kForbiddenLength / 8.0;
constexpr double kLeastDetour = 1000;

constexpr double kMostShareOfShortcuts = 0.1;

const LoadResource& load_of(const Instance& instance) {
  return instance.rules.resources.get<LoadResource>();
}

// A power of two, so that small whole costs stay exact.
double scale_for(const Instance& instance) {
  const auto dearest = static_cast<double>(std::max(Cost{1}, instance.dearest));
  return std::ldexp(1.0, std::ilogb(kLongestLeg / dearest));
}

// A most that the load implies is dropped, as it would bar the overloads that help the search.
int most_stops_of(const Instance& instance) {
  const int most = instance.team.front().most;
  if (most >= instance.cities - 1) return most;
  const LoadResource& resource = load_of(instance);
  std::vector<Load> loads;
  for (int city = 1; city < instance.cities; ++city) loads.push_back(resource.at_stop(city));
  std::ranges::nth_element(loads, loads.begin() + most);
  const Load lightest = std::reduce(loads.begin(), loads.begin() + most + 1);
  return resource.fits(0, lightest) ? most : instance.cities - 1;
}

// The moves take it that a further stop seldom makes a route cheaper.
bool is_like_a_map(const Instance& instance, const Neighbours& neighbours) {
  const auto leg = [&](int from, int to) { return static_cast<double>(instance.leg(0, from, to)); };
  int shortcuts = 0;
  for (int city = 1; city < instance.cities; ++city) {
    const int from = neighbours.of(city)[0];
    const int to = neighbours.of(city)[1];
    const double saved = leg(from, to) - leg(from, city) - leg(city, to);
    shortcuts += saved > neighbours.typical_detour() ? 1 : 0;
  }
  return shortcuts <= kMostShareOfShortcuts * instance.cities;
}

std::vector<int> all_cities(const Instance& instance) {
  std::vector<int> cities(instance.cities);
  std::iota(cities.begin(), cities.end(), 0);
  return cities;
}

bool has_one_load_and_no_other_rule(const Instance& instance) {
  const Resources& resources = instance.rules.resources;
  const bool has_no_other =
      resources.all_of([]<class R>(const R&) { return std::is_same_v<R, LoadResource>; });
  return resources.in_use() && has_no_other && !instance.rules.change_costs() &&
         instance.by == CostKind::kShared && !instance.longest();
}

}  // namespace

std::optional<Vehicle> Vehicle::of(const Instance& instance) {
  const auto is_like_first = [&](StopRange stops) {
    return stops.least == 0 && stops.most == instance.team.front().most;
  };
  if (!has_one_load_and_no_other_rule(instance) || instance.types.by_resources.size() > 1 ||
      !std::ranges::all_of(instance.team, is_like_first))
    return std::nullopt;
  const Packing& packing = instance.packings.front();
  const double mean = packing.mean_size();
  const Vehicle vehicle{load_of(instance).limit(0), most_stops_of(instance), mean,
                        static_cast<double>(packing.rooms.front()) / mean};
  // The counts are kept in every move, which is too strict where they bind more than the load.
  const bool load_binds = 0 < vehicle.mean_stops && vehicle.mean_stops <= vehicle.most_stops;
  return load_binds ? std::optional(vehicle) : std::nullopt;
}

bool Problem::suits_rules(const Instance& instance) {
  if (instance.cities < kLeastCities || instance.cities >= kMostCities) return false;
  const std::optional<Vehicle> vehicle = Vehicle::of(instance);
  return vehicle && vehicle->mean_stops <= kMostMeanStops;
}

bool Problem::suits_costs(const Instance& instance, const Neighbours& neighbours) {
  return instance.cheapest >= 0 && is_like_a_map(instance, neighbours) &&
         scale_for(instance) * neighbours.typical_detour() >= kLeastDetour;
}

Problem::Problem(const Instance& instance, const Neighbours& neighbours)
    : Problem(instance, neighbours, Vehicle::of(instance).value_or(Vehicle()), all_cities(instance),
              instance.salesmen()) {}

Problem::Problem(const Instance& instance, const Neighbours& neighbours, Vehicle vehicle,
                 std::vector<int> origins, int salesmen)
    : instance_(&instance),
      neighbours_(&neighbours),
      vehicle_(vehicle),
      origins_(std::move(origins)),
      cities_(origins_.size()),
      salesmen_(salesmen),
      loads_(1),
      list_starts_(2),
      scale_(scale_for(instance)),
      columns_(instance.symmetric ? 0 : cities_ * cities_),
      filling_(fill()) {
  std::vector<int> numbers(instance.cities, kDepot);
  for (int city = 1; city < cities(); ++city) numbers[origin(city)] = city;
  for (int city = 1; city < cities(); ++city) {
    loads_.push_back(load_of(instance).at_stop(origin(city)));
    for (const int other : neighbours.of(origin(city))) {
      if (numbers[other] != kDepot) lists_.push_back(numbers[other]);
    }
    list_starts_.push_back(lists_.size());
  }
}

Task Problem::fill() {
  legs_.resize(columns_ + cities_ * cities_);
  for (int from = 0; from < cities(); ++from) {
    for (int to = is_symmetric() ? from + 1 : 0; to < cities(); ++to) {
      if (to == from) continue;
      const Cost cost = instance_->leg(0, origin(from), origin(to));
      legs_[from * cities_ + to] = legs_[columns_ + to * cities_ + from] =
          cost == kForbidden ? kForbiddenLength
                             : static_cast<Length>(scale_ * static_cast<double>(cost));
    }
    co_yield 5 * Work{cities()};
  }
}

}  // namespace lexitour::heuristic::capacitated
