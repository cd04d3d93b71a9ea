#include "heuristic/regions/regional_annealing.hpp"

#include <algorithm>
#include <utility>

namespace lexitour::heuristic {
namespace {

// On fewer cities there is time for soft limits and for a reheating phase, which do better.
constexpr int kLeastCities = 2000;
constexpr int kLeastRoutes = 16;
constexpr int kMostMeanStops = 250;

constexpr int kLeastRoutesInRegion = 6;
constexpr int kLeastCitiesInRegion = 250;

// Rounds get shorter towards the end of a cycle, as a run that stops loses the last one.
constexpr Work kMostWorkPerCityInRound = 5000;
constexpr Work kLeastWorkPerCityInRound = 300;
constexpr double kShareOfCycleLeftInRound = 0.25;

// Regions must add up to the objective, and share nothing. A skipped city would be in none.
bool splits_into_regions(const Instance& instance) {
  return instance.cities >= kLeastCities && instance.most_routes() >= kLeastRoutes &&
         !instance.longest() && !instance.rules.has_skips() &&
         (instance.by == CostKind::kShared || instance.by == CostKind::kSalesman);
}

int routes_in_use(const Plan& plan) {
  return static_cast<int>(
      std::ranges::count_if(plan.routes, [](const auto& route) { return !route.empty(); }));
}

Parameters parameters_for(const Instance& instance) {
  Parameters parameters = Parameters::suited_to(instance);
  parameters.recombines = false;
  parameters.keeps_counts = true;
  parameters.gives_up_early = true;
  // No cycle settles, so the early ones are only there for a run that is stopped.
  parameters.last_cycle_factor = 40;
  parameters.heat = std::max(parameters.heat, 2.0);
  parameters.first_temperature = 1.35;
  return parameters;
}

}  // namespace

bool RegionalAnnealing::starts_from_savings(const Instance& instance) {
  const Resources& resources = instance.rules.resources;
  if (!splits_into_regions(instance) || resources.in_use<OrderDependent>()) return false;
  return resources.in_use() ||
         std::ranges::max(instance.team, {}, &StopRange::most).most <= kMostMeanStops;
}

bool RegionalAnnealing::suits(const Instance& instance, const Plan& plan) {
  return splits_into_regions(instance) &&
         routes_in_use(plan) >= std::max(kLeastRoutes, instance.cities / kMostMeanStops);
}

RegionalAnnealing::RegionalAnnealing(const Instance& instance, const Neighbours& neighbours,
                                     Incumbent& incumbent, std::uint64_t seed)
    : instance_(&instance),
      neighbours_(&neighbours),
      incumbent_(&incumbent),
      parameters_(parameters_for(instance)),
      random_(seed),
      cooling_(instance.cities, neighbours.typical_detour(), parameters_),
      plan_(incumbent.plan().value_or(Plan())),
      most_regions_(std::max(1, std::min(routes_in_use(plan_) / kLeastRoutesInRegion,
                                         instance.cities / kLeastCitiesInRegion))) {}

int RegionalAnnealing::prepare(int threads) {
  const int wanted = std::min(threads, most_regions_);
  if (regions_ == wanted) return regions_;
  if (regions_ > 0) end_round();
  if (cooling_.cycle_is_over()) {
    if (const auto& best = incumbent_->plan()) plan_ = *best;
    cooling_.start_cycle(true, random_);
    temperature_ = cooling_.temperature();
  }
  while (std::ssize(searches_) < wanted) {
    searches_.emplace_back(*instance_, *neighbours_, parameters_, random_.bits());
  }
  for (Region& region : split_into_regions(*instance_, plan_.routes, wanted, random_)) {
    searches_[regions_++].take(std::move(region), plan_.routes);
  }
  progress_at_start_ = cooling_.progress();
  work_in_round_ = 0;
  return regions_;
}

void RegionalAnnealing::collect() {
  if (regions_ == 0) return;
  Work work = 0;
  for (int region = 0; region < regions_; ++region) work += searches_[region].take_work();
  if (work == 0) return;
  work_in_round_ += work;
  cooling_.spend(work);
  temperature_ = cooling_.temperature();
  const bool is_due = cooling_.progress() - progress_at_start_ >=
                      kShareOfCycleLeftInRound * (1 - progress_at_start_);
  const Work length = is_due ? kLeastWorkPerCityInRound : kMostWorkPerCityInRound;
  if (work_in_round_ >= length * instance_->cities || cooling_.cycle_is_over()) end_round();
}

void RegionalAnnealing::end_round() {
  for (int region = 0; region < regions_; ++region) searches_[region].give_back(plan_.routes);
  regions_ = 0;
  incumbent_->offer(plan_);
}

}  // namespace lexitour::heuristic
