// What the annealing lowers: a sum over the routes, so that a move is judged by those it changes.
//
// Stop counts and limits may be broken at a price, which lets stops pass from route to route. Under
// `longest` a route's cost counts for little until it comes near the dearest one's.
#pragma once

#include <algorithm>

#include "heuristic/fines.hpp"
#include "heuristic/tours.hpp"

namespace lexitour::heuristic {

class Judge {
 public:
  Judge(const Instance& instance, const Tours& tours, double detour, bool keeps_counts);

  [[nodiscard]] double score(int salesman, const Workload& workload) const {
    return weighed(workload.cost) + fine(salesman, workload) +
           stop_price_ * team_[salesman].missed_by(workload.stops);
  }

  // What the score rises by with one more stop, which adds so much to the route's cost and load.
  template <bool kRuled = true>
  [[nodiscard]] double harm(int salesman, const Workload& workload, double added,
                            Cost demand) const {
    const auto [least, most] = team_[salesman];
    const auto& [cost, stops, load] = workload;
    if (weighs_routes_)
      added = weighed(cost + added) - weighed(cost) +
              (kRuled ? fine(salesman, {cost + added, stops + 1, load + demand}) -
                            fine(salesman, workload)
                      : 0);
    return added +
           stop_price_ * (static_cast<int>(stops >= most) - static_cast<int>(stops < least));
  }

  [[nodiscard]] double score_of_skips(Cost sum) const {
    return skip_weight_ * static_cast<double>(sum);
  }

  // Whether the harm of a stop depends on what its route has already.
  [[nodiscard]] bool weighs_routes() const { return weighs_routes_; }

  // Moves the level to near the dearest route.
  void follow(double temperature);
  // Raises or lowers the price of a stop too many or too few, so that the counts often hold.
  void reprice(double share_in_count);
  Fines& fines() { return fines_; }

 private:
  [[nodiscard]] double weighed(double cost) const {
    const double excess = std::max(0.0, cost - level_);
    return slope_ * cost + curve_ * excess * excess;
  }
  [[nodiscard]] double fine(int salesman, const Workload& workload) const {
    return has_limits_ ? fines_.of(salesman, workload) : 0;
  }

  const Instance* instance_;
  const Tours* tours_;
  const StopRange* team_;
  double detour_;
  double lowest_price_;
  double stop_price_;
  Fines fines_;
  bool has_limits_;
  bool weighs_routes_;
  double slope_;
  double level_ = 0;
  double curve_ = 0;
  double skip_weight_ = 1;
};

}  // namespace lexitour::heuristic
