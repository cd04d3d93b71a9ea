#include "heuristic/tally.hpp"

#include <algorithm>
#include <numeric>

namespace lexitour::heuristic {

void Tally::update(Work& work) {
  tours_->take_news(news_);
  bool recount = false;
  for (const int salesman : news_) {
    const auto [cost, stops] = tours_->load(salesman);
    const auto [least, most] = instance_->team[salesman];
    recount = recount || salesman == dearest_;
    if (cost > costs_[dearest_]) dearest_ = salesman;
    total_ += cost - std::exchange(costs_[salesman], cost);
    std::erase(miscounted_, salesman);
    if (stops < least || stops > most) miscounted_.push_back(salesman);
  }
  work += 10;
  if (!recount) return;
  // A fresh sum also drops what rounding is left from a huge cost that has gone.
  dearest_ = static_cast<int>(std::ranges::max_element(costs_) - costs_.begin());
  total_ = std::accumulate(costs_.begin(), costs_.end(), 0.0);
  work += 2 * std::ssize(costs_);
}

}  // namespace lexitour::heuristic
