// Ruin and recreate (Christiaens and Vanden Berghe, 2020, "Slack induction by string removals for
// vehicle routing problems"): takes out strings of nearby stops, and puts each stop back where it
// adds least. Skipped cities nearby get their turn too, and optional ones may stay out.
#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <utility>
#include <vector>

#include "heuristic/cost_evaluator.hpp"
#include "heuristic/fleet.hpp"
#include "heuristic/parameters.hpp"
#include "heuristic/solution.hpp"
#include "model/neighbours.hpp"
#include "model/random.hpp"

namespace lexitour::heuristic {

class RuinAndRecreate {
 public:
  RuinAndRecreate(const Instance& instance, Parameters parameters, const ArcCosts& arc_costs,
                  const Neighbours& neighbours, const CostEvaluator& evaluator, Solution& solution,
                  Random& random)
      : instance_(&instance),
        parameters_(parameters),
        arc_costs_(&arc_costs),
        neighbours_(&neighbours),
        evaluator_(&evaluator),
        solution_(&solution),
        random_(&random),
        fleet_(instance),
        listed_in_(instance.cities + instance.salesmen()) {}

  // Keeps the move if it raises the penalised cost by less than `threshold`. Returns whether that
  // cost changed.
  bool try_move(int centre, double threshold, Work& work);

  // Puts each of these cities, which are on no route, where it adds least. Optional ones may stay
  // out.
  void insert_all(std::span<const int> cities, Work& work);

 private:
  struct Place {
    int after;
    double delta;
  };
  // For one city, where order matters.
  struct PlaceSearch {
    int city;
    Sums stop;
    Place best;
    bool fits = false;  // whether the best place breaks no rule
    Work work = 0;
  };

  [[nodiscard]] double cost_change(Cost skip_sum_before) const;
  void gather_skipped(int centre, int most);
  bool swap_routes(int centre, Work& work);
  void ruin(int centre);
  void remove_string(int city, int longest);
  void sort_removed();
  [[nodiscard]] int some_idle_salesman() const;
  void send_out(int salesman);
  [[nodiscard]] bool may_give_up() const;
  bool recreate(bool all_tried, double budget, Work& work);
  void drop_worst_stops(Work& work);
  [[nodiscard]] int some_salesman_for(int city) const;
  // These two run so often that problems without team rules get a copy without their tests.
  template <bool kRuled>
  std::span<int> list_places(int city, Work& work);
  template <bool kRuled>
  [[nodiscard]] Place best_place(int city, Work& work);
  void try_place(PlaceSearch& search, int after, int salesman);
  void try_ends(PlaceSearch& search, int salesman);
  void try_whole_route(PlaceSearch& search, int salesman);
  [[nodiscard]] Place best_place_in_order(int city, Work& work);
  [[nodiscard]] Place best_place_by_leg(int city, Work& work);
  [[nodiscard]] double order_delta(int from, int via, int to);

  [[nodiscard]] int some_idle_of(const Fleet::Type& type) const;
  // The stops that only the giver may make come out.
  void exchange_routes(int one, int other, Work& work);
  bool reshape_fleet(int centre, Work& work);
  void force_other_vehicle(int centre, Work& work);
  void shed_excess(int salesman, int centre);
  void dissolve_route(int salesman);
  [[nodiscard]] double cost_as(int other, int salesman) const;
  void choose_vehicles(double excess, Work& work);

  const Instance* instance_;
  Parameters parameters_;
  const ArcCosts* arc_costs_;
  const Neighbours* neighbours_;
  const CostEvaluator* evaluator_;
  Solution* solution_;
  Random* random_;
  Fleet fleet_;
  std::vector<std::pair<int, int>> exchanges_;  // of routes, between two salesmen each
  std::array<std::vector<int>, 2> handed_over_;
  std::vector<int> removed_;
  std::vector<int> holes_;   // the nodes that the strings came after
  std::vector<int> places_;  // room for the nodes that a stop may go after
  std::vector<std::uint64_t> listed_in_;
  std::uint64_t listing_ = 0;
};

}  // namespace lexitour::heuristic
