// The compiled engines on one instance, with the incumbent that they share. Python decides how much
// work each of them gets, in solver/scheduler.py.
#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <span>
#include <variant>
#include <vector>

#include "heuristic/parallel_annealing.hpp"
#include "model/incumbent.hpp"
#include "model/instance.hpp"
#include "model/neighbours.hpp"
#include "solver/prover.hpp"

namespace lexitour::solver {

// Square tables of costs, one after another, in memory that `owner` keeps alive.
struct CostTables {
  std::span<const Cost> cells;
  int count;
  int places;
  std::shared_ptr<const void> owner;
};

// What is to be solved, as the caller states it.
struct Input {
  std::variant<std::shared_ptr<Space>, CostTables> costs;
  CostKind by;
  Objective objective;
  std::vector<std::pair<int, int>> stop_ranges;  // for each salesman, the least and the most
  std::vector<int> facility_limits;
  Rules rules;
  std::optional<Cost> route_cap;  // a limit on the cost of every route, beside those of the rules
};

class Engines {
 public:
  // Without `all_bounds`, the Lagrangian proof is the only one, and only the bound that it starts
  // from is worked out beside it.
  Engines(Input input, std::uint64_t seed, lagrangian::Settings settings, bool all_bounds);

  [[nodiscard]] const Instance& instance() const { return instance_; }
  Incumbent& incumbent() { return incumbent_; }
  Prover& prover() { return prover_; }
  heuristic::ParallelAnnealing& annealing() { return annealing_; }

  // See ParallelAnnealing::start_helpers. Returns false if the system refused a thread. The helpers
  // that started before that go on until they are stopped.
  bool start_helpers(int count, std::optional<Work> budget);

  // Offers the routes of an annealing on the same cities, without the stops that break a rule.
  void offer_trimmed(const Engines& source);

 private:
  Input input_;
  Instance instance_;
  Incumbent incumbent_;
  Neighbours neighbours_;
  Prover prover_;
  heuristic::ParallelAnnealing annealing_;
};

}  // namespace lexitour::solver
