#include "heuristic/solution_totals.hpp"

#include <algorithm>
#include <utility>

namespace lexitour::heuristic {

void SolutionTotals::update(Work& work) {
  solution_->take_changed(changed_);
  bool recount = false;
  for (const int salesman : changed_) {
    const RouteTotals& totals = solution_->totals(salesman);
    const Route now{totals.cost, instance_->team[salesman].missed_by(totals.stops) > 0 ? 1 : 0,
                    evaluator_->is_feasible(salesman, totals) ? 0 : 1, totals.charges};
    recount = recount || salesman == dearest_;
    if (now.cost > longest()) dearest_ = salesman;
    const Route before = std::exchange(routes_[salesman], now);
    total_ += now.cost - before.cost;
    charges_ += now.charges - before.charges;
    miscounted_ += now.miscounted - before.miscounted;
    infeasible_ += now.infeasible - before.infeasible;
  }
  work += 10;
  if (!recount) return;
  // A fresh sum also drops what rounding is left from a huge cost that has gone.
  dearest_ =
      static_cast<int>(std::ranges::max_element(routes_, {}, &Route::cost) - routes_.begin());
  total_ = 0;
  for (const Route& route : routes_) total_ += route.cost;
  work += 2 * std::ssize(routes_);
}

}  // namespace lexitour::heuristic
