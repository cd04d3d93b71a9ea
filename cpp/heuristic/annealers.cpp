#include "heuristic/annealers.hpp"

#include <algorithm>
#include <utility>

#include "heuristic/first_plan.hpp"

namespace lexitour::heuristic {
namespace {

constexpr Work kWorkBetweenLooks = 400'000;

}  // namespace

void Annealers::advance(Work budget) {
  while (!neighbours_->complete() && budget > 0) budget -= neighbours_->step();
  const bool first = !std::exchange(has_begun_, true);
  if (!neighbours_->complete()) {
    if (!first || incumbent_->plan()) return;
    Fares fares(*instance_);
    Work work = 0;
    if (auto plan = fares.complete(first_routes(*instance_, fares, *neighbours_), work))
      incumbent_->offer(*plan);
    return;
  }
  if (annealings_.empty()) annealings_.emplace_back(*instance_, *neighbours_, seeds_.bits());
  Annealing& own = annealings_.front();
  own.trade(*incumbent_);
  own.advance(std::max(Work{1}, budget));
  own.trade(*incumbent_);
}

void Annealers::start_helpers(int count, std::optional<Work> budget) {
  stop_helpers();
  if (annealings_.empty()) return;
  while (std::ssize(annealings_) <= count) {
    annealings_.emplace_back(*instance_, *neighbours_, seeds_.bits());
  }
  stopping_ = false;
  for (int helper = 1; helper <= count; ++helper) {
    Annealing& annealing = annealings_[helper];
    annealing.trade(*incumbent_);
    helpers_.push_back(std::async(std::launch::async, [this, &annealing, budget] {
      if (budget) return annealing.advance(*budget);
      while (!stopping_) annealing.advance(kWorkBetweenLooks);
    }));
  }
}

void Annealers::stop_helpers() {
  stopping_ = true;
  for (std::future<void>& helper : std::exchange(helpers_, {})) helper.get();
  for (Annealing& annealing : annealings_) annealing.trade(*incumbent_);
}

void Annealers::expect(double now, double left) {
  for (Annealing& annealing : annealings_) annealing.expect(now, left);
}

}  // namespace lexitour::heuristic
