#include "heuristic/annealing.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

#include "heuristic/construction/initial_routes.hpp"
#include "heuristic/construction/insertion.hpp"
#include "heuristic/crossover/partition_crossover.hpp"

namespace lexitour::heuristic {
namespace {

constexpr double kInfinity = std::numeric_limits<double>::infinity();
constexpr int kMostMoves = 256;
constexpr int kMostDraws = 6;
constexpr int kFewCities = 500;
constexpr Work kStrictWorkPerCity = 5'000;
constexpr Work kWorkPerCityBeforeGradual = 30'000;
constexpr int kMostDrawsForFault = 40;
constexpr Work kWorkBetweenSurcharges = 2'000'000;

// By then a cycle has left its start behind.
constexpr double kProgressToForget = 0.3;
// A mild cycle may start from a plan that is so many detours worse than the best, and from ever
// better ones in the last third of the reheating phase.
constexpr double kMostDrift = 5;
constexpr double kShareOfReturnToBest = 1.0 / 3;

}  // namespace

Annealing::Annealing(const Instance& instance, const Neighbours& neighbours,
                     const capacitated::Problem* capacitated, std::uint64_t seed)
    : instance_(&instance),
      neighbours_(&neighbours),
      parameters_(capacitated != nullptr ? Parameters::for_capacitated()
                                         : Parameters::suited_to(instance)),
      random_(seed),
      facilities_(instance),
      arc_costs_(instance, facilities_),
      solution_(instance, arc_costs_),
      evaluator_(instance, arc_costs_, neighbours.typical_detour(), parameters_.keeps_counts),
      totals_(instance, evaluator_, solution_),
      window_(instance.cities),
      ruin_and_recreate_(instance, parameters_, arc_costs_, neighbours, evaluator_, solution_,
                         random_),
      edge_exchange_(instance, arc_costs_, neighbours, evaluator_, solution_, random_),
      exact_search_(instance, random_),
      long_routes_(instance, arc_costs_, neighbours, solution_, random_),
      cooling_(instance.cities, neighbours.typical_detour(), parameters_),
      incumbent_(instance) {
  if (capacitated != nullptr) capacitated_.emplace(*capacitated, random_);
}

void Annealing::advance(Work budget) {
  granted_ += budget;
  while (work_ < granted_) {
    if (cooling_.cycle_is_over()) start_cycle();
    const Work before = work_;
    if (facilities_.in_use() && work_ > surcharges_due_) renew_surcharges();
    if (capacitated_) {
      capacitated_->run_batch(cooling_.temperature(), cooling_.progress(), work_);
    } else if (long_routes_.advance(cooling_.progress(), work_)) {
      note_solution();
    } else {
      run_batch();
    }
    if (ExactLocalSearch::suits(*instance_)) search_exactly(work_ - before);
    const bool was_early = cooling_.progress() < kProgressToForget;
    cooling_.spend(work_ - before);
    if (was_early && cooling_.progress() >= kProgressToForget &&
        cooling_.share_of_reheating_left() > 0)
      forget_best();
  }
  offer_best();
}

void Annealing::trade(Incumbent& shared) {
  shared.take_if_better(incumbent_);
  incumbent_.take_if_better(shared);
}

void Annealing::start_cycle() {
  offer_best();
  choose_penalty_policy();
  start_ = next_start();
  start_from(start_);
  offer_best();
  cooling_.start_cycle(incumbent_.plan().has_value(), random_);
  long_routes_.start_cycle(cooling_);
}

Routes Annealing::first_start() {
  Routes routes = initial_routes(*instance_, arc_costs_, evaluator_, *neighbours_);
  if (!solution_.depends_on_order()) return routes;
  const std::vector<int> left = insert_sequentially(*instance_, arc_costs_, evaluator_,
                                                    *neighbours_, routes, solution_, work_);
  ruin_and_recreate_.insert_all(left, work_);
  return present_routes();
}

// Recombines the cycle's best plan with its start, and the best of all with that.
Routes Annealing::next_start() {
  const std::optional<Plan>& best = incumbent_.plan();
  if (!best) return work_ == 0 ? first_start() : present_routes();
  const double share_left = cooling_.share_of_reheating_left();
  if (share_left == 0 || std::get<1>(best_) == kInfinity) return best->routes;
  Routes own_best = partition_crossover(*instance_, arc_costs_, evaluator_,
                                        solution_.routes(best_links_), start_, work_);
  Incumbent own(*instance_);
  offer(own_best, own);
  incumbent_.take_if_better(own);
  offer(partition_crossover(*instance_, arc_costs_, evaluator_, best->routes, own_best, work_),
        incumbent_);
  const double drift = kMostDrift * std::min(1.0, share_left / kShareOfReturnToBest) *
                       neighbours_->typical_detour() /
                       (instance_->longest() ? instance_->most_routes() : 1);
  const bool is_near = static_cast<double>(own.cost() - incumbent_.cost()) < drift;
  return is_near ? own_best : best->routes;
}

void Annealing::choose_penalty_policy() {
  Penalties& penalties = evaluator_.penalties();
  if (incumbent_.plan()) {
    const bool is_mild = cooling_.share_of_reheating_left() > 0;
    const double share = is_mild ? parameters_.share_hard_in_mild : parameters_.share_hard_in_long;
    if (share > 0 && random_.share() <= share) {
      penalties.reset(PenaltyPolicy::kHard);
    } else if (penalties.is_strict()) {
      penalties.reset(PenaltyPolicy::kAdaptive);
    }
  } else if (work_ > kWorkPerCityBeforeGradual * instance_->cities) {
    penalties.reset(PenaltyPolicy::kGradual);
  } else if (work_ > kStrictWorkPerCity * instance_->cities) {
    penalties.reset(PenaltyPolicy::kAdaptive);
  }
}

// Costs from before are void once the surcharges have moved.
void Annealing::start_from(const Routes& routes) {
  facilities_.update_surcharges(work_);
  solution_.set_routes(routes);
  if (capacitated_) capacitated_->start_from(routes);
  forget_best();
  note_solution();
  surcharges_due_ = work_ + kWorkBetweenSurcharges + 10 * std::ssize(instance_->costs);
}

void Annealing::forget_best() {
  offer_best();
  if (capacitated_) capacitated_->forget_best();
  best_ = {instance_->salesmen(), kInfinity, kInfinity};
  copy_due_ = 0;
}

void Annealing::renew_surcharges() {
  offer_best();
  start_from(present_routes());
}

Routes Annealing::present_routes() const {
  std::vector<int> links;
  solution_.copy_links(links);
  return solution_.routes(links);
}

// Where most cities are skipped, most moves should still start at a stop. And while there is no
// plan, many should start on a route that breaks a rule.
int Annealing::centre() {
  int city = window_.city(random_);
  const auto redraw = [&](int most_draws, auto is_wanted) {
    for (int draws = random_.below(most_draws); draws > 0 && !is_wanted(); --draws) {
      city = window_.city(random_);
    }
  };
  const Rules& rules = instance_->rules;
  if (rules.resources.in_use() && !incumbent_.plan()) {
    redraw(kMostDrawsForFault, [&] {
      return solution_.visits(city) && totals_.is_faulty(solution_.salesman_of(city));
    });
  }
  if (rules.has_skips()) redraw(kMostDraws, [&] { return solution_.visits(city); });
  return city;
}

void Annealing::run_batch() {
  const double temperature = cooling_.temperature();
  const auto threshold = [&] { return -temperature * std::log(random_.share()); };
  evaluator_.follow(solution_.all_totals(), temperature);
  const int moves = std::clamp(instance_->cities / 16, std::min(instance_->cities, 40), kMostMoves);
  const Work before = work_;
  window_.shift();
  int in_count = 0;
  for (int move = 0; move < moves; ++move) {
    if (ruin_and_recreate_.try_move(centre(), threshold(), work_)) note_solution();
    in_count += totals_.miscounted() == 0 ? 1 : 0;
  }
  const auto ruin_work = static_cast<double>(work_ - before);
  // Cross-exchanges improve a plan, but slow the search for a first one.
  const CrossExchanges cross_exchanges =
      incumbent_.plan() ? parameters_.cross_exchanges : CrossExchanges::kNone;
  for (const Work end = work_ + static_cast<Work>(parameters_.edge_exchange_share * ruin_work);
       work_ < end;) {
    if (edge_exchange_.try_move(centre(), threshold(), cross_exchanges, work_)) note_solution();
  }
  evaluator_.adapt_stop_weight(static_cast<double>(in_count) / moves);
  evaluator_.penalties().adapt(solution_.all_totals(),
                               static_cast<double>(moves) / instance_->cities, cooling_.progress());
  work_ += 2 * Work{instance_->salesmen()} + solution_.take_work();
}

void Annealing::search_exactly(Work beside) {
  Plan fallback;
  if (!incumbent_.plan()) fallback.routes = present_routes();
  exact_search_.advance(fallback, incumbent_, beside, work_);
}

void Annealing::note_solution() {
  totals_.update(work_);
  // A plan takes as long to copy as it has cities, so on the way down not every one is kept.
  if (totals_.miscounted() > 0 || work_ < copy_due_) return;
  // Surcharges can make a route seem past its limit. Without them, such a solution is no plan.
  if (totals_.infeasible() > 0 && !facilities_.in_use()) return;
  const auto charges = static_cast<double>(solution_.skip_sum() + totals_.charges());
  const double total = totals_.total() + charges;
  const std::tuple figures(totals_.infeasible(),
                           instance_->longest() ? totals_.longest() + charges : total, total);
  if (figures >= best_) return;
  best_ = figures;
  solution_.copy_links(best_links_);
  best_is_offered_ = false;
  work_ += instance_->cities / 2;
  copy_due_ = work_ + 30 * Work{instance_->cities - kFewCities};
}

void Annealing::offer_best() {
  if (const Routes* routes = capacitated_ ? capacitated_->take_best() : nullptr) {
    solution_.set_routes(*routes);
    copy_due_ = 0;
    note_solution();
  }
  if (!std::exchange(best_is_offered_, true)) offer(solution_.routes(best_links_), incumbent_);
}

void Annealing::offer(const Routes& routes, Incumbent& incumbent) {
  if (const auto plan = facilities_.assign(routes, work_)) incumbent.offer(*plan);
  work_ += 200 + 10 * Work{instance_->cities};
}

}  // namespace lexitour::heuristic
