// The figures of a whole plan, kept up from the routes that change.
#pragma once

#include <vector>

#include "heuristic/cost_evaluator.hpp"
#include "heuristic/solution.hpp"

namespace lexitour::heuristic {

class SolutionTotals {
 public:
  SolutionTotals(const Instance& instance, const CostEvaluator& evaluator, Solution& solution)
      : instance_(&instance),
        evaluator_(&evaluator),
        solution_(&solution),
        routes_(instance.salesmen()) {}

  void update(Work& work);

  [[nodiscard]] double total() const { return total_; }
  // Without skip costs.
  [[nodiscard]] Cost charges() const { return charges_; }
  [[nodiscard]] double longest() const { return routes_[dearest_].cost; }
  [[nodiscard]] bool is_faulty(int salesman) const {
    return routes_[salesman].miscounted + routes_[salesman].infeasible > 0;
  }
  // How many routes have too many stops or too few.
  [[nodiscard]] int miscounted() const { return miscounted_; }
  // How many break the rule of a resource.
  [[nodiscard]] int infeasible() const { return infeasible_; }

 private:
  struct Route {
    double cost = 0;
    int miscounted = 0;
    int infeasible = 0;
    Cost charges = 0;
  };

  const Instance* instance_;
  const CostEvaluator* evaluator_;
  Solution* solution_;
  std::vector<int> changed_;
  std::vector<Route> routes_;
  int miscounted_ = 0;
  int infeasible_ = 0;
  double total_ = 0;
  Cost charges_ = 0;
  int dearest_ = 0;
};

}  // namespace lexitour::heuristic
