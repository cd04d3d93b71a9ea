// The figures of a whole plan, kept up from the routes that change.
#pragma once

#include <vector>

#include "heuristic/tours.hpp"

namespace lexitour::heuristic {

class Tally {
 public:
  Tally(const Instance& instance, Tours& tours)
      : instance_(&instance), tours_(&tours), routes_(instance.salesmen()) {}

  void update(Work& work);

  [[nodiscard]] double total() const { return total_; }
  [[nodiscard]] double longest() const { return routes_[dearest_].cost; }
  [[nodiscard]] bool is_faulty(int salesman) const {
    return routes_[salesman].miscounted + routes_[salesman].overrun > 0;
  }
  // How many routes have too many stops or too few.
  [[nodiscard]] int miscounted() const { return miscounted_; }
  // How many pass their capacity or max_cost.
  [[nodiscard]] int overrun() const { return overrun_; }

 private:
  struct Route {
    double cost = 0;
    int miscounted = 0;
    int overrun = 0;
  };

  const Instance* instance_;
  Tours* tours_;
  std::vector<int> news_;
  std::vector<Route> routes_;
  int miscounted_ = 0;
  int overrun_ = 0;
  double total_ = 0;
  int dearest_ = 0;
};

}  // namespace lexitour::heuristic
