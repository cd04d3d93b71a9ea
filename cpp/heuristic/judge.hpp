// What the annealing lowers: a sum over the routes, so that a move is judged by those it changes.
//
// Stop counts may be broken at a price, which lets stops pass from route to route. Under `longest`
// a route's cost counts for little until it comes near the dearest one's.
#pragma once

#include <algorithm>

#include "heuristic/tours.hpp"

namespace lexitour::heuristic {

class Judge {
 public:
  Judge(const Instance& instance, const Tours& tours, double detour, bool keeps_counts);

  [[nodiscard]] double score(int salesman, Load load) const {
    const auto [least, most] = team_[salesman];
    return weighed(load.cost) + stop_price_ * std::max({0, least - load.stops, load.stops - most});
  }

  // What the score rises by with one more stop, which adds so much to the route's cost.
  [[nodiscard]] double harm(int salesman, Load load, double added) const {
    const auto [least, most] = team_[salesman];
    return (limited_ ? weighed(load.cost + added) - weighed(load.cost) : added) +
           stop_price_ *
               (static_cast<int>(load.stops >= most) - static_cast<int>(load.stops < least));
  }

  // Whether the harm of a stop depends on what its route costs already.
  [[nodiscard]] bool weighs_routes() const { return limited_; }

  // Moves the level to near the dearest route.
  void follow(double temperature);
  // Raises or lowers the price of a stop too many or too few, so that the counts often hold.
  void reprice(double share_in_count);

 private:
  [[nodiscard]] double weighed(double cost) const {
    const double excess = std::max(0.0, cost - level_);
    return slope_ * cost + excess * (kink_ + curve_ * excess);
  }

  const Instance* instance_;
  const Tours* tours_;
  const StopRange* team_;
  double detour_;
  double lowest_price_;
  double stop_price_;
  bool limited_;
  double slope_ = 1;
  double level_ = 0;
  double kink_ = 0;
  double curve_ = 0;
};

}  // namespace lexitour::heuristic
