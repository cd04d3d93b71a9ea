// The parts of the engines and of the resources, one by one, so that tests can hold each to its
// promise. Nothing else uses these.
#include <nanobind/nanobind.h>
#include <nanobind/stl/optional.h>
#include <nanobind/stl/tuple.h>
#include <nanobind/stl/vector.h>

#include <algorithm>
#include <optional>
#include <span>
#include <tuple>
#include <vector>

#include "heuristic/cost_evaluator.hpp"
#include "heuristic/lin_kernighan/route_search.hpp"
#include "heuristic/solution.hpp"
#include "solver/engines.hpp"

namespace nb = nanobind;

namespace lexitour {
namespace {

using Stops = std::vector<int>;

// For shared costs, or costs by salesman.
class SegmentProbe {
 public:
  SegmentProbe(const solver::Engines& engines, int salesman)
      : instance_(&engines.instance()), resources_(&instance_->rules.resources), who_(salesman) {}

  [[nodiscard]] bool is_feasible(const Stops& first, const Stops& last) const {
    const Leg middle = leg(first.empty() ? kDepot : first.back(), last.empty() ? kDepot : last[0]);
    return resources_->is_feasible(head(first), middle, tail(last));
  }
  [[nodiscard]] bool head_dominates(const Stops& one, const Stops& other) const {
    return resources_->dominates(who_, head(one), head(other));
  }
  [[nodiscard]] bool tail_dominates(const Stops& one, const Stops& other) const {
    return resources_->dominates(who_, tail(one), tail(other));
  }
  [[nodiscard]] bool is_relaxed() const { return resources_->is_relaxed(); }

 private:
  [[nodiscard]] Leg leg(int from, int to) const {
    const int table = instance_->table_of(who_, 0);
    return {who_, from, to, from == to ? 0 : instance_->leg_cost(who_, table, from, to)};
  }
  [[nodiscard]] Resources::Segments<> head(const Stops& stops) const {
    auto segments = resources_->at_start(who_);
    for (std::size_t at = 0; at < stops.size(); ++at) {
      segments = resources_->append(segments, leg(at > 0 ? stops[at - 1] : kDepot, stops[at]));
    }
    return segments;
  }
  [[nodiscard]] Resources::Segments<> tail(const Stops& stops) const {
    auto segments = resources_->at_end(who_);
    for (std::size_t at = stops.size(); at-- > 0;) {
      const int next = at + 1 < stops.size() ? stops[at + 1] : kDepot;
      segments = resources_->prepend(leg(stops[at], next), segments);
    }
    return segments;
  }

  const Instance* instance_;
  const Resources* resources_;
  int who_;
};

// A solution with its evaluator, at a detour of 1.
struct SolutionProbe {
  SolutionProbe(const solver::Engines& engines, const heuristic::Routes& routes)
      : instance(&engines.instance()),
        facilities(*instance),
        arc_costs(*instance, facilities),
        evaluator(*instance, arc_costs, 1, false),
        solution(*instance, arc_costs) {
    solution.set_routes(routes);
  }

  // Its cost, whether it keeps the resources' rules, and its penalised cost.
  [[nodiscard]] std::tuple<double, bool, double> verdict(
      int salesman, const heuristic::RouteTotals& totals) const {
    return {totals.cost, evaluator.is_feasible(salesman, totals),
            evaluator.penalised_cost(salesman, totals)};
  }
  // An `after` of 0 is the start of the route.
  void insert(int salesman, int city, int after) {
    solution.insert(city, after == kDepot ? solution.depot_of(salesman) : after);
  }
  void keep() {
    Work work = 0;
    if (instance->by == CostKind::kLeg) solution.reprice_changes(work);
    solution.judge_changes();
    solution.keep();
  }

  const Instance* instance;
  heuristic::Facilities facilities;
  heuristic::ArcCosts arc_costs;
  heuristic::CostEvaluator evaluator;
  heuristic::Solution solution;
};

// Every order that the Lin-Kernighan search gives the stops, in so many steps.
std::vector<Stops> lin_kernighan_orders(const solver::Engines& engines, int salesman,
                                        const Stops& stops, int ascent_steps, int steps) {
  const Instance& instance = engines.instance();
  const heuristic::Facilities facilities(instance);
  const heuristic::ArcCosts arc_costs(instance, facilities);
  Neighbours neighbours(instance);
  while (!neighbours.complete()) neighbours.step();
  heuristic::lin_kernighan::RouteSearch search(instance, arc_costs, neighbours, salesman, stops,
                                               ascent_steps);
  for (Task task = search.start(stops); !task.done();) task.step();
  std::vector<Stops> orders{search.stops()};
  Random random(0);
  for (Work work = 0; steps > 0; --steps) {
    if (search.step(random, work)) orders.push_back(search.stops());
  }
  return orders;
}

// The bound of the assignment proof alone after so much work, or nothing if it does not suit.
std::optional<Cost> prove_by_assignment(solver::Engines& engines, Work most_work) {
  const Instance* instance = engines.prover().flat_instance();
  if (instance == nullptr || !bounds::AssignmentProof::suits(*instance)) return std::nullopt;
  const Cost ceiling = engines.prover().ceiling();
  const bounds::CheapestLegs legs(*instance);
  bounds::AssignmentBound assignment(legs);
  for (Work work = 0; !assignment.complete();) {
    if (!assignment.step(work)) return ceiling;
  }
  bounds::AssignmentProof proof(*instance, assignment, engines.incumbent(), -kUnbounded);
  while (proof.work() < most_work && !proof.gave_up()) {
    const Cost upper_bound = std::min(ceiling, engines.incumbent().cost());
    if (proof.bound() >= upper_bound) break;
    proof.step(upper_bound);
  }
  return proof.bound();
}

}  // namespace
}  // namespace lexitour

void bind_testing(nb::module_& module) {
  using namespace lexitour;
  module.def("lin_kernighan_orders", &lin_kernighan_orders);
  module.def("prove_by_assignment", &prove_by_assignment);
  nb::class_<SegmentProbe>(module, "SegmentProbe")
      .def(nb::init<const solver::Engines&, int>(), nb::keep_alive<1, 2>())
      .def("is_feasible", &SegmentProbe::is_feasible)
      .def("head_dominates", &SegmentProbe::head_dominates)
      .def("tail_dominates", &SegmentProbe::tail_dominates)
      .def_prop_ro("is_relaxed", &SegmentProbe::is_relaxed);
  nb::class_<SolutionProbe>(module, "SolutionProbe")
      .def(nb::init<const solver::Engines&, const heuristic::Routes&>(), nb::keep_alive<1, 2>())
      .def("insert", &SolutionProbe::insert)
      .def("remove", [](SolutionProbe& self, int city) { self.solution.remove(city); })
      .def("keep", &SolutionProbe::keep)
      .def("undo", [](SolutionProbe& self) { self.solution.undo(); })
      .def("kept_verdict",
           [](const SolutionProbe& self, int salesman) {
             return self.verdict(salesman, self.solution.totals(salesman));
           })
      .def("walked_verdict",
           [](const SolutionProbe& self, int salesman, const Stops& stops) {
             return self.verdict(salesman, self.evaluator.totals_of(salesman, stops));
           })
      .def("insertion_delta", [](const SolutionProbe& self, int salesman, int city, double added) {
        const auto stop = self.instance->rules.resources.at_stop(city);
        return self.evaluator.insertion_delta(salesman, self.solution.totals(salesman), added, city,
                                              stop);
      });
}
