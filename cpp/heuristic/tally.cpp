#include "heuristic/tally.hpp"

#include <algorithm>
#include <utility>

namespace lexitour::heuristic {

void Tally::update(Work& work) {
  tours_->take_news(news_);
  bool recount = false;
  for (const int salesman : news_) {
    const Workload& workload = tours_->workload(salesman);
    const Terms& terms = instance_->rules.terms[salesman];
    const Route now{workload.cost, instance_->team[salesman].missed_by(workload.stops) > 0 ? 1 : 0,
                    workload.is_too_dear(terms) || workload.is_too_heavy(terms) ? 1 : 0};
    recount = recount || salesman == dearest_;
    if (now.cost > longest()) dearest_ = salesman;
    const Route before = std::exchange(routes_[salesman], now);
    total_ += now.cost - before.cost;
    miscounted_ += now.miscounted - before.miscounted;
    overrun_ += now.overrun - before.overrun;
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
