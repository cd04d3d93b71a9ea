#include "heuristic/regions/general_search.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

namespace lexitour::heuristic {
namespace {

constexpr int kMovesInBatch = 64;
constexpr int kBatchesInWindow = 8;
constexpr Work kWorkToLoadCity = 60;
// The evaluator's penalties are in detours. So many times the strict ones, no trip outweighs them.
constexpr double kProhibitive = 1e6;

}  // namespace

GeneralSearch::GeneralSearch(const Instance& instance, const Neighbours& neighbours,
                             Parameters parameters, std::uint64_t seed)
    : whole_(&instance),
      instance_(instance),
      neighbours_(&neighbours),
      parameters_(parameters),
      random_(seed),
      facilities_(instance_),
      arc_costs_(instance_, facilities_),
      solution_(instance_, arc_costs_),
      evaluator_(instance_, arc_costs_, kProhibitive * neighbours.typical_detour(), true),
      ruin_and_recreate_(instance_, parameters_, arc_costs_, neighbours, evaluator_, solution_,
                         random_),
      edge_exchange_(instance_, arc_costs_, neighbours, evaluator_, solution_, random_),
      heats_(instance.cities),
      window_(instance.cities) {}

void GeneralSearch::take(Region region, const Routes& routes) {
  region_ = std::move(region);
  taken_.assign(routes.size(), {});
  for (const int salesman : region_) taken_[salesman] = routes[salesman];
}

void GeneralSearch::load() {
  std::ranges::fill(instance_.team, StopRange{0, 0});
  for (const int salesman : region_) instance_.team[salesman] = whole_->team[salesman];
  solution_.set_routes(std::exchange(taken_, {}));
  cities_.clear();
  for (int city = 1; city < instance_.cities; ++city) {
    if (!solution_.visits(city)) continue;
    cities_.push_back(city);
    if (heats_[city] == 0) heats_[city] = heat_at(instance_, *neighbours_, city);
  }
  const int count = static_cast<int>(cities_.size());
  if (count == 0) return;
  std::ranges::rotate(cities_, cities_.begin() + random_.below(count));
  window_ = SlidingWindow(count + 1);
  work_ += kWorkToLoadCity * count;
}

void GeneralSearch::advance(Work budget, double temperature) {
  granted_ += budget;
  if (!taken_.empty()) load();
  if (cities_.empty()) work_ = granted_;
  while (work_ < granted_) run_batch(temperature);
}

void GeneralSearch::run_batch(double temperature) {
  const auto centre = [&] { return cities_[window_.city(random_) - 1]; };
  const auto threshold = [&](int city) {
    return -heats_[city] * temperature * std::log(random_.share());
  };
  const Work before = work_;
  if (++batches_ % kBatchesInWindow == 0) window_.shift();
  for (int move = 0; move < kMovesInBatch; ++move) {
    const int city = centre();
    ruin_and_recreate_.try_move(city, threshold(city), work_);
  }
  const auto ruin_work = static_cast<double>(work_ - before);
  for (const Work end = work_ + static_cast<Work>(parameters_.edge_exchange_share * ruin_work);
       work_ < end;) {
    const int city = centre();
    edge_exchange_.try_move(city, threshold(city), parameters_.cross_exchanges, work_);
  }
  solution_.take_changed(changed_);
  work_ += solution_.take_work();
}

void GeneralSearch::give_back(Routes& routes) const {
  if (!taken_.empty()) return;
  // The penalty for passing a limit on cost is finite, and a very long trip may outweigh it.
  for (int salesman = 0; salesman < instance_.salesmen(); ++salesman) {
    const RouteTotals& totals = solution_.totals(salesman);
    if (instance_.team[salesman].missed_by(totals.stops) > 0 ||
        !evaluator_.is_feasible(salesman, totals))
      return;
  }
  for (const int salesman : region_) {
    const int depot = solution_.depot_of(salesman);
    routes[salesman].clear();
    for (int city = solution_.next(depot); city != depot; city = solution_.next(city)) {
      routes[salesman].push_back(city);
    }
  }
}

}  // namespace lexitour::heuristic
