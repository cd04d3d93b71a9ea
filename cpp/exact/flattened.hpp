// The team rules as the proofs see them: written into a set of tables for each kind of salesman.
//
// Bases, paces, service and territories become the costs of legs. The cities that are left out are
// the route of one more salesman, the skipper. He takes them in rising order, so each choice of
// them is one route. Only capacities and caps on routes are left as rules.
#pragma once

#include <memory>
#include <vector>

#include "model/instance.hpp"

namespace lexitour::exact {

class Flattened {
 public:
  // Nothing if it is not needed, or too large to be of use.
  static std::unique_ptr<Flattened> of(const Instance& ruled);

  // `models` has one salesman of each kind, and `kinds` each salesman's place among those.
  Flattened(const Instance& ruled, const std::vector<int>& models, const std::vector<int>& kinds);
  Flattened(const Flattened&) = delete;
  Flattened& operator=(const Flattened&) = delete;

  [[nodiscard]] const Instance& instance() const { return flat_; }

 private:
  template <class Fare>
  void add_table(Fare fare);
  void add_tables_of(const Instance& ruled, int salesman);
  void add_skipper(const Instance& ruled);

  std::vector<Cost> costs_;
  Instance flat_;
};

}  // namespace lexitour::exact
