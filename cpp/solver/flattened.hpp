// Rewrites an instance with team rules as one with a single depot and a set of plain cost tables
// for each vehicle type, which is the form that the proofs work on.
//
// Bases, factors, service and territories become part of the costs of the legs. The skipped cities
// become the route of a dummy vehicle, whose legs cost the skip costs. It may visit cities only in
// rising order, so each set of skipped cities is exactly one route. Only the resources remain as
// rules, and the dummy is free of them.
//
// Charges become part of the legs too, which is exact for a total. Where a route's own cost counts,
// it is a relaxation, and the incumbent has the last word. A limit on that cost is raised by the
// most that the route may be charged. Under `longest`, each route carries its own charges and those
// that no plan avoids, which together are no more than the plan adds to its dearest route.
#pragma once

#include <memory>
#include <vector>

#include "model/instance.hpp"

namespace lexitour::solver {

class Flattened {
 public:
  // Returns null if the instance needs no flattening, or if the result would be too large to use.
  static std::unique_ptr<Flattened> of(const Instance& original);

  // `types` has the classes of salesmen whose legs cost the same, and `representatives` the first
  // of each.
  Flattened(const Instance& original, const Partition& types,
            const std::vector<int>& representatives);
  Flattened(const Flattened&) = delete;
  Flattened& operator=(const Flattened&) = delete;

  [[nodiscard]] const Instance& instance() const { return flat_; }

 private:
  template <class ArcCost>
  void add_table(ArcCost arc_cost);
  void add_tables_of(const Instance& original, int salesman);
  void raise_cost_limits(const Instance& original);
  void add_dummy_vehicle(const Instance& original);

  Cost common_charges_;  // on the first leg of every route
  std::vector<Cost> costs_;
  Instance flat_;
};

}  // namespace lexitour::solver
