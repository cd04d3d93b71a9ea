#include "lagrangian/graph.hpp"

#include <algorithm>
#include <tuple>

namespace lexitour::lagrangian {
namespace {

constexpr int kMostSalesmen = 1024;

bool same_vehicle_type(const Instance& instance, int one, int other) {
  if (!instance.types.by_resources.alike(one, other)) return false;
  // Under `longest` each type has one weight, and salesmen with different stop counts need
  // different weights.
  const auto counts = [&](int who) {
    return std::pair(instance.team[who].least, instance.team[who].most);
  };
  if (instance.longest() && counts(one) != counts(other)) return false;
  const Cost* own = instance.row(instance.first_tables[one], 0);
  const Cost* others = instance.row(instance.first_tables[other], 0);
  const auto cells = static_cast<std::size_t>(instance.cities) * instance.cities;
  return own == others ||
         (instance.by == CostKind::kSalesman && std::equal(own, own + cells, others));
}

bool are_interchangeable(const Instance& instance, int one, int other) {
  if (!instance.rules.resources.interchangeable(one, other)) return false;
  if (instance.original != nullptr && !instance.original->rules.charges.interchangeable(one, other))
    return false;
  for (int table = 0; table < instance.tables; ++table) {
    const auto cost = [&](int from, int to) { return instance.cost(table, from, to); };
    if (cost(one, other) != cost(other, one)) return false;
    for (int city = 0; city < instance.cities; ++city) {
      if (city == one || city == other) continue;
      if (cost(one, city) != cost(other, city) || cost(city, one) != cost(city, other))
        return false;
    }
  }
  return true;
}

std::vector<int> find_orbits(const Instance& instance) {
  std::vector<int> orbit_of(instance.cities, kDepot);
  for (int city = 1; city < instance.cities; ++city) {
    int first = 1;
    while (first < city &&
           (orbit_of[first] != first || !are_interchangeable(instance, first, city)))
      ++first;
    orbit_of[city] = first;
  }
  return orbit_of;
}

}  // namespace

Graph::Graph(const Instance& problem)
    : instance(&problem),
      cities(problem.cities),
      stride(stride_for(cities)),
      words(words_for(cities)),
      by_leg(problem.by == CostKind::kLeg),
      symmetric(!by_leg && problem.symmetric),
      reversible(!by_leg && problem.reversible),
      orbit_of(find_orbits(problem)) {
  for (int salesman = 0; salesman < problem.salesmen(); ++salesman) {
    auto type = std::ranges::find_if(vehicle_types, [&](const VehicleType& known) {
      return same_vehicle_type(problem, known.salesman, salesman);
    });
    if (type == vehicle_types.end()) type = vehicle_types.insert(type, {salesman, 0, 0, 0, 0});
    const auto [least, most] = problem.team[salesman];
    ++type->size;
    type->most = std::max(type->most, most);
    vehicles.push_back(
        {salesman, static_cast<int>(type - vehicle_types.begin()), least, most, false});
  }
  for (VehicleType& type : vehicle_types) {
    type.first_layer = layers;
    type.first_matrix = matrices;
    layers += type.most + 1;
    matrices += by_leg ? type.most + 1 : 1;
  }
  // Enumeration is quicker with the longest routes first. The dummy vehicle comes before all,
  // because under `longest` the cost limits of the other routes depend on its cost.
  const auto sort_key = [&](const Vehicle& vehicle) {
    return std::tuple(vehicle.salesman != problem.dummy, -vehicle.most, vehicle.least,
                      vehicle.type);
  };
  std::ranges::stable_sort(vehicles, {}, sort_key);
  for (std::size_t at = 1; at < vehicles.size(); ++at) {
    vehicles[at].same_as_previous = sort_key(vehicles[at]) == sort_key(vehicles[at - 1]);
  }
}

std::optional<Graph> Graph::if_small_enough(const Instance& problem) {
  if (problem.cities > kMostCities || problem.salesmen() > kMostSalesmen) return std::nullopt;
  Graph graph(problem);
  const double tables = graph.layers + static_cast<double>(graph.matrices) * problem.facilities() +
                        problem.salesmen();
  if (tables * problem.cities * problem.cities > kMostArcs) return std::nullopt;
  return graph;
}

}  // namespace lexitour::lagrangian
