// The least weighted sum with which the team shares out each set of stops, if each route's weight
// depends only on its set. Taking in one more salesman is a min-plus subset convolution, which has
// 3^n terms for n stops.
#pragma once

#include <vector>

#include "subsets/team.hpp"

namespace lexitour::subsets {

class Shares {
 public:
  // `routes` has, by type and set, the weight of a route without its charges.
  Shares(const Team& team, const Weights& weights, std::vector<Table> routes);

  // All that follows needs it done.
  Task build();

  [[nodiscard]] const Weights& weights() const { return weights_; }
  // The least sum for the stops that are left to this salesman and the later ones, if he takes
  // some.
  [[nodiscard]] Cost with(int salesman, Set left, Set own) const {
    return routes_[team_->types.of(salesman)][own] + after_[salesman][left ^ own];
  }
  // The least sum for the stops that he leaves to the later ones.
  [[nodiscard]] Cost after(int salesman, Set left) const { return after_[salesman][left]; }
  [[nodiscard]] Cost least() const { return least_; }
  // By salesman, the sets of a plan with the least sum. There must be one.
  [[nodiscard]] std::vector<Set> best_sets() const;

  // By type and set: the least that a plan with such a route adds to the route's own weight.
  Task weigh_the_rest(std::vector<Table>* rests) const;

 private:
  [[nodiscard]] Set best_set(int salesman, Set left) const;

  const Team* team_;
  Weights weights_;
  std::vector<Table> routes_;
  std::vector<Table> after_;  // by salesman: for those after him, who may also skip stops
  Cost least_ = kNever;
};

// About what one convolution takes.
Work convolution_work(int stops);

}  // namespace lexitour::subsets
