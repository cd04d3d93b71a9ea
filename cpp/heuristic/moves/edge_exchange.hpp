// Cuts two or three legs and joins the ends another way: 2-opt and 3-opt within a route, and 2-opt*
// (Potvin and Rousseau, 1995) and the move of a substring between two. These move many stops at
// once, which ruin and recreate cannot.
//
// The cuts are chosen as by Lin and Kernighan (1973): each new leg goes to a neighbour, and the
// chain ends once it has added more than it has cut.
#pragma once

#include "heuristic/moves/cross_exchange.hpp"
#include "heuristic/moves/splicer.hpp"
#include "model/neighbours.hpp"
#include "model/random.hpp"

namespace lexitour::heuristic {

class EdgeExchange {
 public:
  EdgeExchange(const Instance& instance, const ArcCosts& arc_costs, const Neighbours& neighbours,
               const CostEvaluator& evaluator, Solution& solution, Random& random)
      : instance_(&instance),
        arc_costs_(&arc_costs),
        neighbours_(&neighbours),
        solution_(&solution),
        random_(&random),
        splicer_(instance, arc_costs, evaluator, solution),
        cross_exchange_(arc_costs, neighbours, solution, splicer_) {}
  EdgeExchange(const EdgeExchange&) = delete;
  EdgeExchange& operator=(const EdgeExchange&) = delete;

  // Makes the first move from this stop that raises the penalised cost by less than `threshold`.
  bool try_move(int city, double threshold, CrossExchanges cross_exchanges, Work& work);

 private:
  // A leg of a route, which is entered at the city `near` and left at `far`.
  struct Cut {
    int salesman;
    int leg;
    int near;
    int far;
    double cost;
    bool onwards;  // from `near` to `far`
  };

  [[nodiscard]] Cut cut_at(int node, bool onwards, Work& work) const;
  [[nodiscard]] double new_leg_cost(const Cut& like, int city, int other) const;
  bool try_other_salesman(const Cut& cut, Work& work);
  bool try_second_cut(const Cut& first, int node, double gain, Work& work);
  bool try_third_cut(const Cut& first, const Cut& second, double gain, Work& work);
  bool try_two(Cut one, Cut other, Work& work);
  bool try_three(Cut one, Cut two, Cut three, Work& work);
  [[nodiscard]] int stops(int salesman) const { return solution_->totals(salesman).stops; }

  const Instance* instance_;
  const ArcCosts* arc_costs_;
  const Neighbours* neighbours_;
  Solution* solution_;
  Random* random_;
  Splicer splicer_;
  CrossExchange cross_exchange_;
  double threshold_ = 0;
  CrossExchanges cross_exchanges_ = CrossExchanges::kNone;
};

}  // namespace lexitour::heuristic
