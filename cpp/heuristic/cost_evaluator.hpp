// What the annealing lowers: a sum over the routes, so that a move is priced by those it changes.
// Moves know no rule, and price a route only here.
//
// Stop counts and resources may be broken at a penalty, which lets stops pass from route to route.
// Under `longest` a route's cost counts for little until it comes near the dearest one's.
#pragma once

#include <algorithm>
#include <span>

#include "heuristic/arc_costs.hpp"
#include "heuristic/penalties.hpp"

namespace lexitour::heuristic {

class CostEvaluator {
 public:
  CostEvaluator(const Instance& instance, const ArcCosts& arc_costs, double detour,
                bool keeps_counts);

  // Walks the whole route.
  [[nodiscard]] RouteTotals totals_of(int salesman, std::span<const int> stops) const;

  [[nodiscard]] double penalised_cost(int salesman, const RouteTotals& totals) const {
    return weighted(totals.cost) + penalty_of_sums(salesman, totals) +
           stop_weight_ * team_[salesman].missed_by(totals.stops) +
           order_penalty(salesman, totals.order_excess) + weighted_charges(totals.charges);
  }
  // The part of that which depends on the order of the stops. It is never negative.
  [[nodiscard]] double order_penalty(int salesman, const OrderExcess& excess) const {
    return penalties_.of_order(salesman, excess);
  }
  // What all other parts rise by with a stop at the city, which adds so much to the cost and the
  // sums. Without `kRuled` there must be no resources and no charges.
  template <bool kRuled = true>
  [[nodiscard]] double insertion_delta(int salesman, const RouteTotals& totals, double added,
                                       int city, const Sums& stop) const {
    const auto [least, most] = team_[salesman];
    const int stops = totals.stops;
    if (weighs_routes_) {
      const RouteTotals longer{totals.cost + added, stops + 1, totals.sums + stop};
      added = weighted(longer.cost) - weighted(totals.cost) +
              (kRuled ? penalty_of_sums(salesman, longer) - penalty_of_sums(salesman, totals) : 0);
    }
    if (kRuled && has_charges_)
      added += weighted_charges(instance_->rules.charges.of_stop(salesman, city, stops));
    return added +
           stop_weight_ * (static_cast<int>(stops >= most) - static_cast<int>(stops < least));
  }
  // A quick test that the delta of a stop which adds so much to the cost is no less than `delta`.
  [[nodiscard]] bool adds_at_least(int salesman, const RouteTotals& totals, double added,
                                   double delta) const {
    return slope_ * added >= delta && !lacks_stops(salesman, totals);
  }
  // Then a further stop may lower the penalised cost.
  [[nodiscard]] bool lacks_stops(int salesman, const RouteTotals& totals) const {
    return totals.stops < team_[salesman].least ||
           (has_leasts_ && resources_->falls_short(salesman, totals.sums, totals.stops > 0));
  }
  // Skip costs are charges too.
  [[nodiscard]] double weighted_charges(Cost sum) const {
    return charge_weight_ * static_cast<double>(sum);
  }

  // Whether the route keeps the rules of all resources. Stop counts are apart from those.
  [[nodiscard]] bool is_feasible(int salesman, const RouteTotals& totals) const {
    return resources_->all_of([&](const auto& own) { return !is_broken(own, salesman, totals); });
  }
  // The same for a route that is still to grow, and so need not keep any least.
  [[nodiscard]] bool keeps_limits(int salesman, const RouteTotals& totals) const {
    return resources_->all_of([&]<class R>(const R& own) {
      if constexpr (R::kMayHaveLeasts) return own.fits(salesman, figure_of(own, totals.sums));
      return !is_broken(own, salesman, totals);
    });
  }
  [[nodiscard]] bool is_overloaded(int salesman, const RouteTotals& totals) const {
    return !resources_->all_of<Additive>(
        [&](const auto& own) { return own.fits(salesman, figure_of(own, totals.sums)); });
  }
  // Whether the route has no room for the stop, wherever that goes.
  [[nodiscard]] bool is_full_for(int salesman, const RouteTotals& totals, const Sums& stop) const {
    return !resources_->all_of<Additive>([&]<class R>(const R& own) {
      const auto& amount = figure_of(own, stop);
      return amount == typename R::Segment{} ||
             own.fits(salesman, figure_of(own, totals.sums) + amount);
    });
  }
  // Whether the delta of a stop depends on what its route has already.
  [[nodiscard]] bool weighs_routes() const { return weighs_routes_; }

  // Under `longest`, moves the level from which a route's cost counts in full to near the dearest.
  void follow(std::span<const RouteTotals> routes, double temperature);
  // Raises or lowers the penalty for a stop too many or too few, so that the counts often hold.
  void adapt_stop_weight(double share_in_count);
  Penalties& penalties() { return penalties_; }

 private:
  [[nodiscard]] double weighted(double cost) const {
    const double excess = std::max(0.0, cost - level_);
    return slope_ * cost + curve_ * excess * excess;
  }
  [[nodiscard]] double penalty_of_sums(int salesman, const RouteTotals& totals) const {
    return has_resources_ ? penalties_.of_sums(salesman, totals) : 0;
  }

  const Instance* instance_;
  const Resources* resources_;
  const ArcCosts* arc_costs_;
  const StopRange* team_;
  double detour_;
  double lowest_stop_weight_;
  double stop_weight_;
  Penalties penalties_;
  bool has_resources_;
  bool has_leasts_;
  bool has_charges_;
  bool weighs_routes_;
  double slope_;
  double level_ = 0;
  double curve_ = 0;
  double charge_weight_ = 1;
};

}  // namespace lexitour::heuristic
