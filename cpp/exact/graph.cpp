#include "exact/graph.hpp"

#include <algorithm>
#include <tuple>

namespace lexitour::exact {
namespace {

constexpr int kMostSalesmen = 1024;

bool priced_alike(const Instance& instance, int one, int other) {
  const auto limits = [&](int who) {
    const Terms& terms = instance.rules.terms[who];
    return std::tuple(terms.max_cost, terms.capacity, who == instance.skipper);
  };
  if (limits(one) != limits(other)) return false;
  // Under `longest` each crew's routes get a weight, which should differ where the counts do.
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

bool are_twins(const Instance& instance, int one, int other) {
  if (instance.rules.demand(one) != instance.rules.demand(other)) return false;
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

std::vector<int> first_twins(const Instance& instance) {
  std::vector<int> twins(instance.cities, kDepot);
  for (int city = 1; city < instance.cities; ++city) {
    int first = 1;
    while (first < city && (twins[first] != first || !are_twins(instance, first, city))) ++first;
    twins[city] = first;
  }
  return twins;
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
      twins(first_twins(problem)) {
  for (int salesman = 0; salesman < problem.salesmen(); ++salesman) {
    auto crew = std::ranges::find_if(
        crews, [&](const Crew& known) { return priced_alike(problem, known.salesman, salesman); });
    if (crew == crews.end()) crew = crews.insert(crew, {salesman, 0, 0, 0, 0});
    const auto [least, most] = problem.team[salesman];
    ++crew->size;
    crew->most = std::max(crew->most, most);
    members.push_back({salesman, static_cast<int>(crew - crews.begin()), least, most, false});
  }
  for (Crew& crew : crews) {
    crew.first_layer = layers;
    crew.first_sheet = sheets;
    layers += crew.most + 1;
    sheets += by_leg ? crew.most + 1 : 1;
  }
  // Enumeration is quicker with the longest routes first. Under `longest` their caps depend on the
  // skipper's.
  const auto kind = [&](const Member& member) {
    return std::tuple(member.salesman != problem.skipper, -member.most, member.least, member.crew);
  };
  std::ranges::stable_sort(members, {}, kind);
  for (std::size_t at = 1; at < members.size(); ++at) {
    members[at].like_previous = kind(members[at]) == kind(members[at - 1]);
  }
}

std::optional<Graph> Graph::within_reach(const Instance& problem) {
  if (problem.cities > kMostCities || problem.salesmen() > kMostSalesmen) return std::nullopt;
  Graph graph(problem);
  const double tables =
      graph.layers + static_cast<double>(graph.sheets) * problem.facilities() + problem.salesmen();
  if (tables * problem.cities * problem.cities > kMostLetters) return std::nullopt;
  return graph;
}

}  // namespace lexitour::exact
