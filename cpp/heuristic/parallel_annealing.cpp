#include "heuristic/parallel_annealing.hpp"

#include <algorithm>
#include <utility>

#include "heuristic/construction/initial_routes.hpp"
#include "heuristic/construction/savings.hpp"

namespace lexitour::heuristic {
namespace {

constexpr Work kWorkBetweenLooks = 400'000;
constexpr Work kMostWorkForFirstPlan = 150'000'000;

}  // namespace

ParallelAnnealing::ParallelAnnealing(const Instance& instance, Neighbours& neighbours,
                                     Incumbent& incumbent, std::uint64_t seed)
    : instance_(&instance), neighbours_(&neighbours), incumbent_(&incumbent), seeds_(seed) {
  if (RegionalAnnealing::starts_from_savings(instance) ||
      capacitated::Problem::suits_rules(instance)) {
    savings_ = offer_savings_plan(instance_, neighbours_, incumbent_);
  }
}

// Takes the steps towards the neighbours and the savings plan, and tells whether both are there.
bool ParallelAnnealing::set_up(Work& budget) {
  while (!neighbours_->complete() && budget > 0) budget -= neighbours_->step();
  while (!savings_.done() && budget > 0) budget -= savings_.step();
  return neighbours_->complete() && savings_.done();
}

void ParallelAnnealing::offer_first_plan() {
  Facilities facilities(*instance_);
  const ArcCosts arc_costs(*instance_, facilities);
  const CostEvaluator evaluator(*instance_, arc_costs, 1, false);
  const Routes routes = initial_routes(*instance_, arc_costs, evaluator, *neighbours_);
  Work work = 0;
  if (auto plan = facilities.assign(routes, work)) incumbent_->offer(*plan);
  // Those routes keep the counts, but only the savings method heeds a limit.
  Work more = kMostWorkForFirstPlan;
  if (!incumbent_->plan() && !savings_.done()) set_up(more);
}

// Once there is a plan, a search that suits the problem better may take over.
void ParallelAnnealing::choose_search(Work& budget) {
  const std::optional<Plan>& best = incumbent_->plan();
  if (!best || regional_ || (capacitated_ && capacitated_->complete())) return;
  if (RegionalAnnealing::suits(*instance_, *best)) {
    stop_helpers();
    annealings_.clear();
    regional_.emplace(*instance_, *neighbours_, *incumbent_, seeds_.bits());
  } else if (capacitated::Problem::suits_rules(*instance_) &&
             capacitated::Problem::suits_costs(*instance_, *neighbours_)) {
    if (!capacitated_) capacitated_.emplace(*instance_, *neighbours_);
    while (!capacitated_->complete() && budget > 0) budget -= capacitated_->step();
    if (!capacitated_->complete()) return;
    stop_helpers();
    annealings_.clear();
  }
}

void ParallelAnnealing::add_annealing() {
  const bool is_capacitated = capacitated_ && capacitated_->complete();
  annealings_.emplace_back(*instance_, *neighbours_, is_capacitated ? &*capacitated_ : nullptr,
                           seeds_.bits());
}

void ParallelAnnealing::advance(Work budget) {
  const bool first = !std::exchange(has_begun_, true);
  if (!set_up(budget)) {
    if (first && !incumbent_->plan()) offer_first_plan();
    return;
  }
  choose_search(budget);
  if (regional_) {
    const bool is_alone = helpers_.empty();
    if (is_alone) regional_->prepare(1);
    regional_->advance(0, std::max(Work{1}, budget));
    if (is_alone) regional_->collect();
    return;
  }
  if (annealings_.empty()) add_annealing();
  Annealing& own = annealings_.front();
  own.trade(*incumbent_);
  own.advance(std::max(Work{1}, budget));
  own.trade(*incumbent_);
}

template <class Advance>
void ParallelAnnealing::start_helper(std::optional<Work> budget, Advance advance) {
  helpers_.push_back(std::async(std::launch::async, [this, advance, budget] {
    if (budget) return advance(*budget);
    while (!stopping_) advance(kWorkBetweenLooks);
  }));
}

void ParallelAnnealing::start_helpers(int count, std::optional<Work> budget) {
  stop_helpers();
  stopping_ = false;
  if (regional_) {
    auto* own = &*regional_;
    for (int region = own->prepare(count + 1) - 1; region > 0; --region) {
      start_helper(budget, [own, region](Work work) { own->advance(region, work); });
    }
  }
  if (annealings_.empty()) return;
  while (std::ssize(annealings_) <= count) add_annealing();
  for (int helper = 1; helper <= count; ++helper) {
    Annealing& annealing = annealings_[helper];
    annealing.trade(*incumbent_);
    start_helper(budget, [&annealing](Work work) { annealing.advance(work); });
  }
}

void ParallelAnnealing::stop_helpers() {
  stopping_ = true;
  for (std::future<void>& helper : std::exchange(helpers_, {})) helper.get();
  for (Annealing& annealing : annealings_) annealing.trade(*incumbent_);
  if (regional_) regional_->collect();
}

void ParallelAnnealing::expect(double now, double left) {
  for (Annealing& annealing : annealings_) annealing.expect(now, left);
  if (regional_) regional_->expect(now, left);
}

}  // namespace lexitour::heuristic
