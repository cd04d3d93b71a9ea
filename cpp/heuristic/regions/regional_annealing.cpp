#include "heuristic/regions/regional_annealing.hpp"

#include <algorithm>
#include <span>
#include <utility>

#include "heuristic/regions/capacitated_search.hpp"
#include "heuristic/regions/general_search.hpp"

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

// A small region needs a table of its own, which pays only if it is then searched for a while. And
// each city must have its turn at many temperatures.
constexpr int kCitiesInSmallRegion = 600;
constexpr int kLeastRoutesInSmallRegion = 12;
constexpr Work kWorkPerCityInSmallRegion = 20'000;
constexpr double kLeastWorkPerCityForSmallRegions = 250'000;
// Regions are handed out between slices of work, which grow with the problem.
constexpr int kMostCitiesForSmallRegions = 200'000;
// On longer routes the general moves do better.
constexpr double kMostMeanStopsInSmallRegions = 64;
// Cities without demand can make one route far longer, and its region's table would be huge.
constexpr int kMostStopsInSmallRegions = 1000;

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

bool is_too_long_for_small_regions(const std::vector<int>& route) {
  return std::ssize(route) > kMostStopsInSmallRegions;
}

std::optional<capacitated::Vehicle> vehicle_for_small_regions(const Instance& instance,
                                                              const Neighbours& neighbours) {
  if (instance.cities > kMostCitiesForSmallRegions) return std::nullopt;
  const auto vehicle = capacitated::Vehicle::of(instance);
  const bool suits = vehicle && vehicle->mean_stops <= kMostMeanStopsInSmallRegions &&
                     capacitated::Problem::suits_costs(instance, neighbours);
  return suits ? vehicle : std::nullopt;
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
      vehicle_(vehicle_for_small_regions(instance, neighbours)),
      plan_(incumbent.plan().value_or(Plan())),
      most_regions_(std::max(1, std::min(routes_in_use(plan_) / kLeastRoutesInRegion,
                                         instance.cities / kLeastCitiesInRegion))) {}

int RegionalAnnealing::prepare(int threads) {
  const int wanted = std::min(threads, most_regions_);
  if (threads_ == wanted) return threads_;
  if (threads_ > 0) end_round();
  if (cooling_.cycle_is_over()) start_cycle();
  if (vehicle_ && std::ranges::any_of(plan_.routes, is_too_long_for_small_regions)) {
    give_up_small_regions();
  }
  while (std::ssize(workers_) < wanted) {
    std::unique_ptr<RegionSearch>& search = workers_.emplace_back().search;
    if (vehicle_ && has_small_regions_) {
      search =
          std::make_unique<CapacitatedSearch>(*instance_, *neighbours_, *vehicle_, random_.bits());
    } else {
      search =
          std::make_unique<GeneralSearch>(*instance_, *neighbours_, parameters_, random_.bits());
    }
  }
  const int small = std::min(instance_->cities / kCitiesInSmallRegion,
                             routes_in_use(plan_) / kLeastRoutesInSmallRegion);
  const int turns = has_small_regions_ ? std::max(1, (small + wanted / 2) / wanted) : 1;
  waiting_ = split_into_regions(*instance_, plan_.routes, turns * wanted, random_);
  std::ranges::reverse(waiting_);
  for (; threads_ < wanted; ++threads_) hand_out(workers_[threads_]);
  progress_at_start_ = cooling_.progress();
  work_in_round_ = 0;
  return threads_;
}

void RegionalAnnealing::start_cycle() {
  if (const auto& best = incumbent_->plan()) plan_ = *best;
  cooling_.start_cycle(true, random_);
  if (vehicle_ && !has_small_regions_ &&
      cooling_.expected_length() >= kLeastWorkPerCityForSmallRegions * instance_->cities) {
    has_small_regions_ = true;
    workers_.clear();
    cooling_.use_temperatures_of(Parameters::for_capacitated());
  }
  temperature_ = cooling_.temperature();
}

void RegionalAnnealing::give_up_small_regions() {
  vehicle_.reset();
  if (!std::exchange(has_small_regions_, false)) return;
  workers_.clear();
  cooling_.use_temperatures_of(parameters_);
  temperature_ = cooling_.temperature();
}

void RegionalAnnealing::hand_out(Worker& worker) {
  worker.work_left = 0;
  for (const int salesman : waiting_.back()) {
    worker.work_left += kWorkPerCityInSmallRegion * std::ssize(plan_.routes[salesman]);
  }
  worker.search->take(std::move(waiting_.back()), plan_.routes);
  waiting_.pop_back();
}

void RegionalAnnealing::collect() {
  Work work = 0;
  for (Worker& worker : std::span(workers_).first(threads_)) {
    const Work own = worker.search->take_work();
    worker.work_left -= own;
    work += own;
  }
  if (work == 0) return;
  work_in_round_ += work;
  cooling_.spend(work);
  temperature_ = cooling_.temperature();
  const bool is_due = cooling_.progress() - progress_at_start_ >=
                      kShareOfCycleLeftInRound * (1 - progress_at_start_);
  const Work length = is_due ? kLeastWorkPerCityInRound : kMostWorkPerCityInRound;
  const bool is_over = has_small_regions_ ? !replace_finished_regions()
                                          : work_in_round_ >= length * instance_->cities;
  if (is_over || cooling_.cycle_is_over()) {
    end_round();
  } else if (has_small_regions_ && is_due) {
    offer_plan();
    progress_at_start_ = cooling_.progress();
  }
}

// Returns false if a thread has finished, and no region is left for it.
bool RegionalAnnealing::replace_finished_regions() {
  for (Worker& worker : std::span(workers_).first(threads_)) {
    if (worker.work_left > 0) continue;
    if (waiting_.empty()) return false;
    worker.search->give_back(plan_.routes);
    hand_out(worker);
  }
  return true;
}

void RegionalAnnealing::offer_plan() {
  for (const Worker& worker : std::span(workers_).first(threads_))
    worker.search->give_back(plan_.routes);
  incumbent_->offer(plan_);
}

void RegionalAnnealing::end_round() {
  offer_plan();
  threads_ = 0;
}

}  // namespace lexitour::heuristic
