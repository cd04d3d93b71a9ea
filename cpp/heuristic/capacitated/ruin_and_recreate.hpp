// Ruin and recreate, as in moves/ruin_and_recreate.hpp. But a stop is tried all along the routes
// that pass near it, so it also finds the long legs, whose ends are none of its neighbours.
#pragma once

#include <array>
#include <vector>

#include "heuristic/capacitated/overload_penalty.hpp"
#include "heuristic/capacitated/solution.hpp"
#include "model/random.hpp"

namespace lexitour::heuristic::capacitated {

class RuinAndRecreate {
 public:
  RuinAndRecreate(const Problem& problem, const OverloadPenalty& penalty, Solution& solution,
                  Random& random);

  // Keeps the move if it raises the penalised length by less than `threshold`, and tells if it did.
  bool try_move(int centre, double threshold, Work& work);

  // For when the solution has been given other routes.
  void forget_near_routes();

 private:
  static constexpr int kNearRoutes = 12;

  struct NearRoute {
    Length added;  // by the city, when it was last tried there
    int salesman;
  };
  // Routes change slowly, so a list serves many moves.
  struct NearRoutes {
    int uses_left = 0;
    int count = 0;
    std::array<NearRoute, kNearRoutes> routes{};
  };
  struct Insertion {
    double delta;
    int salesman = kNoSalesman;
    int after = 0;
  };

  // These two return what they add to the penalised length.
  double ruin(int centre, Work& work);
  double remove_string(int city, Work& work);
  void sort_removed();
  bool recreate(double budget, Work& work);
  Insertion best_insertion(int city, double budget, Work& work);
  void list_near_routes(int city, Work& work);

  const Problem* problem_;
  const OverloadPenalty* penalty_;
  Solution* solution_;
  Random* random_;
  int longest_string_;
  std::array<std::vector<int>, 3> orders_;  // the rank of each city in the orders of going back
  std::vector<NearRoutes> near_;            // by city
  std::vector<NearRoute> ranking_;
  std::vector<int> removed_;
  std::vector<int> unsorted_;
  std::vector<int> keys_;
};

}  // namespace lexitour::heuristic::capacitated
