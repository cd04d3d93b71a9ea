#include "heuristic/construction/insertion.hpp"

#include <algorithm>
#include <limits>
#include <optional>

namespace lexitour::heuristic {
namespace {

// In a longer route, a stop is tried only beside its neighbours and at the ends.
constexpr int kMostStopsTriedInFull = 300;

class RouteBuilder {
 public:
  RouteBuilder(const Instance& instance, const ArcCosts& arc_costs, const CostEvaluator& evaluator,
               const Neighbours& neighbours, Solution& solution, Work& work)
      : instance_(instance),
        arc_costs_(arc_costs),
        evaluator_(evaluator),
        neighbours_(neighbours),
        solution_(solution),
        work_(work),
        offered_to_(instance.cities, kNoSalesman) {}

  void fill(int salesman, const std::vector<int>& first, int most) {
    queue_.clear();
    const auto offer = [&](int city) {
      if (solution_.visits(city) || offered_to_[city] == salesman) return;
      offered_to_[city] = salesman;
      if (instance_.rules.allows(salesman, city)) queue_.push_back(city);
    };
    std::ranges::for_each(first, offer);
    for (std::size_t at = 0; at < queue_.size() && solution_.totals(salesman).stops < most; ++at) {
      const int city = queue_[at];
      const std::optional<int> after = cheapest_feasible_place(salesman, city);
      if (!after) continue;
      solution_.insert(city, *after);
      if (instance_.by == CostKind::kLeg) solution_.reprice_changes(work_);
      solution_.judge_changes();
      if (!evaluator_.keeps_limits(salesman, solution_.totals(salesman))) {
        solution_.undo();
        continue;
      }
      solution_.keep();
      std::ranges::for_each(neighbours_.compatible(city), offer);
      work_ += 200;
    }
  }

 private:
  std::optional<int> cheapest_feasible_place(int salesman, int city) {
    RouteTotals totals = solution_.totals(salesman);
    const Sums stop = instance_.rules.resources.at_stop(city);
    if (evaluator_.is_full_for(salesman, totals, stop)) return std::nullopt;
    std::optional<int> best;
    double least = arc_costs_.penalty() / 2;
    const auto try_after = [&](int node) {
      const int from = solution_.city_of(node);
      const int to = solution_.city_of(solution_.next(node));
      const double added = arc_costs_(salesman, 0, from, city) + arc_costs_(salesman, 0, city, to) -
                           solution_.leg_after(node);
      work_ += 8;
      if (added >= least) return;
      const OrderExcess excess = solution_.order_excess(node, city, solution_.next(node));
      if (evaluator_.order_penalty(salesman, excess) > 0) return;
      least = added;
      best = node;
    };
    const int depot = solution_.depot_of(salesman);
    try_after(depot);
    if (totals.stops <= kMostStopsTriedInFull) {
      for (int node = solution_.next(depot); node != depot; node = solution_.next(node)) {
        try_after(node);
      }
      return best;
    }
    try_after(solution_.previous(depot));
    for (const int other : neighbours_.compatible(city)) {
      if (solution_.salesman_of(other) != salesman) continue;
      try_after(other);
      try_after(solution_.previous(other));
    }
    return best;
  }

  const Instance& instance_;
  const ArcCosts& arc_costs_;
  const CostEvaluator& evaluator_;
  const Neighbours& neighbours_;
  Solution& solution_;
  Work& work_;
  std::vector<int> offered_to_;  // by city: the last salesman who had it in his queue
  std::vector<int> queue_;
};

}  // namespace

std::vector<int> insert_sequentially(const Instance& instance, const ArcCosts& arc_costs,
                                     const CostEvaluator& evaluator, const Neighbours& neighbours,
                                     const Routes& rough, Solution& solution, Work& work) {
  solution.set_routes(Routes(instance.salesmen()));
  RouteBuilder builder(instance, arc_costs, evaluator, neighbours, solution, work);
  int spare = instance.cities - 1;  // the cities that no least calls for
  for (const StopRange stops : instance.team) spare -= stops.least;
  for (int salesman = 0; salesman < instance.salesmen(); ++salesman) {
    const auto [least, most] = instance.team[salesman];
    // Under `longest`, full routes are far from the best.
    const int wanted = instance.longest() ? static_cast<int>(rough[salesman].size()) : most;
    builder.fill(salesman, rough[salesman], std::min(wanted, least + spare));
    spare -= std::max(0, solution.totals(salesman).stops - least);
  }
  std::vector<int> left;
  for (int city = 1; city < instance.cities; ++city) {
    if (!solution.visits(city)) left.push_back(city);
  }
  return left;
}

}  // namespace lexitour::heuristic
