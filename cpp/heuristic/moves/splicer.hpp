// Prices and makes routes that are concatenated from substrings of the present ones.
#pragma once

#include <array>
#include <initializer_list>
#include <vector>

#include "heuristic/cost_evaluator.hpp"
#include "heuristic/solution.hpp"

namespace lexitour::heuristic {

// The stops of a route from one rank to another. It is empty if first is past last.
struct Substring {
  int salesman;
  int first;
  int last;
  bool reversed = false;
};

struct Splice {
  int salesman;
  std::initializer_list<Substring> substrings;
};

class Splicer {
 public:
  Splicer(const Instance& instance, const ArcCosts& arc_costs, const CostEvaluator& evaluator,
          Solution& solution)
      : instance_(&instance),
        arc_costs_(&arc_costs),
        evaluator_(&evaluator),
        solution_(&solution) {}

  // Makes one or two new routes if that raises the penalised cost by less than `threshold`.
  bool try_splices(std::initializer_list<Splice> splices, double threshold, Work& work);

 private:
  // Without the excess that depends on order, which takes longer.
  [[nodiscard]] RouteTotals totals_of(const Splice& splice, Work& work) const;
  [[nodiscard]] OrderExcess order_excess_of(const Splice& splice, Work& work) const;
  void list_stops(const Splice& splice, std::vector<int>& stops, Work& work) const;

  const Instance* instance_;
  const ArcCosts* arc_costs_;
  const CostEvaluator* evaluator_;
  Solution* solution_;
  std::array<std::vector<int>, 2> new_routes_;
};

}  // namespace lexitour::heuristic
