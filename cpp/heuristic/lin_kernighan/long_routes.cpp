#include "heuristic/lin_kernighan/long_routes.hpp"

#include <algorithm>

#include "heuristic/lin_kernighan/route_search.hpp"

namespace lexitour::heuristic::lin_kernighan {
namespace {

// The annealing orders a shorter route as well by itself.
constexpr int kFewestStops = 100;
// A team gains more by sharing out its stops well, unless most of them are on routes so long.
constexpr int kFewestStopsInTeam = 250;

// In a team the annealing first shares out the stops, and at last mends the counts and the balance.
constexpr double kBeginInTeam = 0.76;
constexpr double kEndInTeam = 0.96;
// With one route, it only shakes that up at the start of a mild cycle.
constexpr double kBeginInMildCycle = 0.1;

constexpr double kMostStepsOfAscent = 500;
// For each stop.
constexpr double kLeastWork = 4'000;
constexpr double kLeastWorkForAscent = 12'000;
constexpr double kWorkForStepOfAscent = 700;
constexpr Work kWorkInTurn = 500;

constexpr Work kWorkBetweenPauses = 100'000;

}  // namespace

bool LongRoutes::suits(const Instance& instance) {
  return instance.cities > kFewestStops &&
         (instance.by == CostKind::kShared || instance.by == CostKind::kSalesman) &&
         instance.rules.resources.properties().order_free;
}

bool LongRoutes::suffices(const Instance& instance) {
  return suits(instance) && instance.most_routes() == 1 && !instance.rules.has_skips();
}

LongRoutes::LongRoutes(const Instance& instance, const ArcCosts& arc_costs,
                       const Neighbours& neighbours, Solution& solution, Random& random)
    : instance_(&instance),
      arc_costs_(&arc_costs),
      neighbours_(&neighbours),
      solution_(&solution),
      random_(&random),
      searches_(instance.salesmen()) {}

LongRoutes::~LongRoutes() = default;

void LongRoutes::start_cycle(const Cooling& cooling) {
  task_ = {};
  if (!suits(*instance_)) return;
  const bool is_alone = suffices(*instance_);
  int stops = 0;
  int in_long_routes = 0;
  for (const RouteTotals& totals : solution_->all_totals()) {
    stops += totals.stops;
    in_long_routes += totals.stops >= kFewestStopsInTeam ? totals.stops : 0;
  }
  if (!is_alone && 2 * in_long_routes <= stops) return;
  begin_ = cooling.is_mild() ? kBeginInMildCycle : 0;
  end_ = 1;
  if (!is_alone) {
    begin_ = kBeginInTeam;
    end_ = kEndInTeam;
  }
  work_per_stop_ = (end_ - begin_) * cooling.length() / stops;
  if (work_per_stop_ >= kLeastWork) task_ = search();
}

bool LongRoutes::advance(double progress, Work& work) {
  if (progress < begin_ || progress >= end_ || task_.done()) return false;
  for (const Work end = work + kWorkBetweenPauses; work < end && !task_.done();)
    work += task_.step();
  return true;
}

Task LongRoutes::search() {
  team_.clear();
  for (int salesman = 0; salesman < instance_->salesmen(); ++salesman) {
    if (solution_->totals(salesman).stops < kFewestStops) {
      searches_[salesman].reset();
      continue;
    }
    team_.push_back(salesman);
    for (Task task = take_up(salesman); !task.done();) co_yield task.step();
  }
  while (!team_.empty()) {
    const int salesman = next_salesman();
    RouteSearch& search = *searches_[salesman];
    bool has_changed = false;
    for (Work left = kWorkInTurn * solution_->totals(salesman).stops; left > 0;) {
      Work work = 0;
      has_changed = search.step(*random_, work) || has_changed;
      left -= work;
      co_yield work;
    }
    Work work = std::ssize(team_);
    if (has_changed) hand_back(salesman, work);
    co_yield work;
  }
}

Task LongRoutes::take_up(int salesman) {
  Work work = instance_->cities;
  const std::vector<int>& cities = solution_->indexed(salesman, work).cities;
  const std::vector<int> stops(cities.begin() + 1, cities.end() - 1);
  const int steps =
      work_per_stop_ < kLeastWorkForAscent
          ? 0
          : static_cast<int>(std::min(kMostStepsOfAscent, work_per_stop_ / kWorkForStepOfAscent));
  std::unique_ptr<RouteSearch>& search = searches_[salesman];
  if (!search || !search->serves(stops, steps)) {
    search = std::make_unique<RouteSearch>(*instance_, *arc_costs_, *neighbours_, salesman, stops,
                                           steps);
  }
  co_yield work;
  for (Task task = search->start(stops); !task.done();) co_yield task.step();
}

// Under `longest`, every other turn goes to the dearest route.
int LongRoutes::next_salesman() {
  if (instance_->longest() && random_->below(2) == 0) {
    return std::ranges::max(team_, {}, [&](int own) { return solution_->totals(own).cost; });
  }
  std::ranges::rotate(team_, team_.begin() + 1);
  return team_.back();
}

void LongRoutes::hand_back(int salesman, Work& work) {
  const std::vector<int> stops = searches_[salesman]->stops();
  solution_->set_route(salesman, stops);
  work += 15 * std::ssize(stops);
}

}  // namespace lexitour::heuristic::lin_kernighan
