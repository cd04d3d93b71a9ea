// What a plan pays for who makes a route: a fixed cost for each salesman who goes out, and a move
// cost for each stop that is not made by an owner. Charges are never negative. They are added to
// either objective, and are no part of a route's cost.
#pragma once

#include <span>
#include <utility>
#include <vector>

#include "model/territories.hpp"

namespace lexitour {

struct Instance;

class Charges {
 public:
  Charges() = default;
  // By salesman and by city. Either list may be empty.
  Charges(std::vector<Cost> fixed_costs, std::vector<Cost> move_costs, Territories owners)
      : fixed_costs_(std::move(fixed_costs)),
        move_costs_(std::move(move_costs)),
        owners_(std::move(owners)),
        in_use_(!fixed_costs_.empty() || owners_.in_use()) {}

  [[nodiscard]] bool in_use() const { return in_use_; }
  void validate(int cities, int salesmen) const;

  [[nodiscard]] const Territories& owners() const { return owners_; }
  [[nodiscard]] Cost fixed(int salesman) const {
    return fixed_costs_.empty() ? 0 : fixed_costs_[salesman];
  }
  [[nodiscard]] Cost moved(int salesman, int city) const {
    return owners_.allows(salesman, city) ? 0 : move_costs_[city];
  }
  // What one more stop adds on a route that has so many.
  [[nodiscard]] Cost of_stop(int salesman, int city, int stops) const {
    return moved(salesman, city) + (stops == 0 ? fixed(salesman) : 0);
  }
  [[nodiscard]] Cost of_route(int salesman, std::span<const int> stops) const;

  [[nodiscard]] Cost most_of_stop() const;
  [[nodiscard]] Cost most_of_route(int salesman) const;
  [[nodiscard]] bool interchangeable(int city, int other) const;

 private:
  std::vector<Cost> fixed_costs_;
  std::vector<Cost> move_costs_;
  Territories owners_;
  bool in_use_ = false;
};

// The fixed costs of those who must go out.
Cost unavoidable_charges(const Instance& instance);
// No plan pays less.
Cost least_charges(const Instance& instance);

}  // namespace lexitour
