#include "bounds/flow/flow_bound.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdlib>
#include <utility>
#include <vector>

#include "bounds/fewest_vehicles.hpp"
#include "bounds/flow/pricing.hpp"
#include "bounds/flow/separation.hpp"

namespace lexitour::bounds::flow {
namespace {

constexpr int kMostCities = 200'000;
// The times of each commodity take quadratic work.
constexpr int kMostCitiesForTime = 2000;
constexpr int kMostCommodities = 20;
constexpr int kMostCommoditiesTimesCities = 60'000;

// Finer levels lose less, but take longer to settle. For stop counts they pay only if exact.
constexpr int kCoarseLevels = 16;
constexpr int kFineLevels = 32;
constexpr int kMostCitiesForFineLevels = 4000;
constexpr int kMostCitiesForExactCounts = 500;

constexpr std::size_t kNearestArcs = 6;
// Beyond so many arcs for each city, those without flow are dropped.
constexpr int kArcsPerCity = 13;
constexpr int kArcsAlwaysKept = 20'000;
constexpr float kLeastFlowToKeep = 1e-5F;

constexpr int kLeastCutSize = 30;
constexpr int kMostCutSize = 400;
constexpr int kCutSizeTimesCities = 1'000'000;

// A round cools in stages. Each stage ends with a bound, new arcs and new cuts.
struct Round {
  int stages;
  int times_sweeps;
  double first_temperature;
  double last_temperature;
};
constexpr std::array<Round, 4> kRounds{
    {{8, 1, 0.25, 0.002}, {16, 1, 0.1, 0.0005}, {16, 3, 0.03, 0.0002}, {24, 8, 0.1, 0.0002}}};

// A change of load takes more sweeps to spread along a longer route.
constexpr int kLeastSweeps = 25;
constexpr int kMostSweeps = 80;
constexpr int kSweepsBetweenCuts = 3;

// After so much work no round begins, and a stage must gain this share of the bound.
constexpr Work kMuchWork = 3'000'000'000;
constexpr double kLeastGain = 0.001;

bool gains_little(Cost before, Cost after) {
  return std::abs(static_cast<double>(after) - static_cast<double>(before)) <=
         kLeastGain * std::abs(static_cast<double>(after));
}

// How much the costs of each city's good legs differ. One list is a small sample, so its figure is
// drawn towards the typical one.
std::vector<float> detours_of(const Formulation& formulation, const Neighbours& neighbours) {
  const double typical = std::max(1.0, neighbours.typical_detour() / formulation.scale().unit());
  std::vector<float> detours(formulation.cities());
  for (int city = 1; city < formulation.cities(); ++city) {
    const auto cost_to = [&](int other) {
      const Commodity& commodity = formulation.commodity(0);
      return std::min(formulation.arc_cost(commodity, city, other),
                      formulation.arc_cost(commodity, other, city));
    };
    const auto near = neighbours.of(city);
    const Cost own = cost_to(near[std::min(near.size() - 1, kNearestArcs + 1)]) - cost_to(near[0]);
    const double ratio = std::sqrt(std::max(0.0, static_cast<double>(own) / typical));
    detours[city] = static_cast<float>(typical * std::clamp(ratio, 0.25, 8.0));
  }
  return detours;
}

class FlowBound {
 public:
  FlowBound(Formulation formulation, const Neighbours& neighbours, Cost& bound)
      : cities_(formulation.cities()),
        neighbours_(&neighbours),
        bound_(&bound),
        formulation_(std::move(formulation)),
        duals_(formulation_),
        ascent_(formulation_, duals_, detours_of(formulation_, neighbours)) {}

  Task run() {
    const int route_length = cities_ / std::max(1, formulation_.least_routes());
    const int sweeps = std::clamp(route_length, kLeastSweeps, kMostSweeps);
    Work work = 0;
    for (const Round& round : kRounds) {
      const Cost before_round = best_;
      const double cooling =
          std::pow(round.last_temperature / round.first_temperature, 1.0 / round.stages);
      for (int stage = 0; stage < round.stages; ++stage) {
        const Cost before_stage = last_;
        const double temperature = round.first_temperature * std::pow(cooling, stage);
        for (Task task = run_stage(round.times_sweeps * sweeps, temperature, cooling);
             !task.done();) {
          const Work done = task.step();
          work += done;
          co_yield done;
        }
        if (work > kMuchWork && last_ == best_ && gains_little(before_stage, last_)) co_return;
      }
      if (work > kMuchWork || gains_little(before_round, best_)) co_return;
    }
  }

 private:
  Task run_stage(int sweeps, double temperature, double cooling) {
    renew_graph();
    co_yield Work{20} * graph_.size();
    for (Task task = ascent_.load(&graph_); !task.done();) co_yield task.step();
    for (int sweep = 1; sweep <= sweeps; ++sweep) {
      const double now = temperature * std::pow(cooling, static_cast<double>(sweep) / sweeps);
      const bool with_cuts = (sweeps - sweep) % kSweepsBetweenCuts == 0;
      for (Task task = ascent_.sweep(static_cast<float>(now), with_cuts); !task.done();) {
        co_yield task.step();
      }
    }
    Pricing pricing(formulation_, duals_, graph_, ascent_);
    for (Task task = pricing.run(); !task.done();) co_yield task.step();
    last_ = pricing.bound();
    best_ = std::max(best_, last_);
    *bound_ = std::max(*bound_, best_);
    new_arcs_ = pricing.missing_arcs();

    const int cut_size = std::clamp(kCutSizeTimesCities / cities_, kLeastCutSize, kMostCutSize);
    for (Task task = renew_cuts(&formulation_, &graph_, &ascent_, cut_size, &random_, &duals_.cuts);
         !task.done();) {
      co_yield task.step();
    }
  }

  void renew_graph() {
    std::vector<Arc> arcs = std::exchange(new_arcs_, {});
    for (int city = 1; city < cities_; ++city) {
      const auto near = neighbours_->compatible(city);
      for (const int other : near.first(std::min(near.size(), kNearestArcs))) {
        if (formulation_.is_timely(city, other)) arcs.push_back({city, other});
        if (formulation_.is_timely(other, city)) arcs.push_back({other, city});
      }
    }
    const bool keeps_all = graph_.size() <= std::max(kArcsAlwaysKept, kArcsPerCity * cities_);
    for (int arc = 0; arc < graph_.size(); ++arc) {
      if (keeps_all || ascent_.flow(arc, kAll) > kLeastFlowToKeep) arcs.push_back(graph_.arc(arc));
    }
    graph_ = SparseGraph(cities_, std::move(arcs));
  }

  int cities_;
  const Neighbours* neighbours_;
  Cost* bound_;
  Formulation formulation_;
  Duals duals_;
  Ascent ascent_;
  SparseGraph graph_;
  std::vector<Arc> new_arcs_;
  Random random_{0};
  Cost last_ = -kUnbounded;
  Cost best_ = -kUnbounded;
};

}  // namespace

bool suits(const Instance& instance) {
  if (instance.by == CostKind::kLeg || instance.able_salesmen == 0) return false;
  return 3 <= instance.cities && instance.cities <= kMostCities;
}

bool can_follow_time(const Instance& instance) {
  return instance.rules.resources.get<TimeResource>().in_use() &&
         instance.cities <= kMostCitiesForTime;
}

Resolution resolution_for(const Instance& instance, bool by_time) {
  if (by_time) {
    const int commodities =
        kMostCitiesForTime * kMostCitiesForTime / (instance.cities * instance.cities);
    return {std::min(commodities, kMostCommodities), kFineLevels, true};
  }
  int levels = kCoarseLevels;
  if (FewestVehicles::tightest(instance).packing() != nullptr) {
    if (instance.cities <= kMostCitiesForFineLevels) levels = kFineLevels;
  } else if (instance.cities <= kMostCitiesForExactCounts &&
             std::ranges::max(instance.team, {}, &StopRange::most).most < kMostLevels) {
    levels = kMostLevels;
  }
  return {std::clamp(kMostCommoditiesTimesCities / instance.cities, 1, kMostCommodities), levels};
}

Task raise_bound(const CheapestLegs* legs, Neighbours* neighbours, Resolution resolution,
                 Cost* bound) {
  while (!neighbours->complete()) co_yield neighbours->step();
  Formulation formulation(*legs, resolution);
  for (Task task = formulation.find_passages(); !task.done();) co_yield task.step();
  FlowBound flow_bound(std::move(formulation), *neighbours, *bound);
  for (Task task = flow_bound.run(); !task.done();) co_yield task.step();
}

}  // namespace lexitour::bounds::flow
