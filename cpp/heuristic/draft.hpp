// Routes that cities are taken out of and put back into. Whenever all are in, the counts hold.
#pragma once

#include <vector>

#include "heuristic/fares.hpp"
#include "model/random.hpp"

namespace lexitour::heuristic {

class Draft {
 public:
  static constexpr int kNoRoute = -1;

  Draft(const Instance& instance, const Fares& fares);

  [[nodiscard]] const std::vector<std::vector<int>>& routes() const { return routes_; }
  [[nodiscard]] int salesman_of(int city) const { return salesman_of_[city]; }

  // The total, with a penalty for the dearest route under `longest`, or for routes past the cap.
  [[nodiscard]] double score() const;

  void assign(const std::vector<std::vector<int>>& routes);

  // Moves a string of stops that holds this city to `removed`.
  void remove_string(int city, int length, Random& random, std::vector<int>& removed);

  // Puts the cities back in this order, each where it adds least. A few places are passed over.
  void insert(const std::vector<int>& cities, Random& random, Work& work);

 private:
  struct Place {
    int salesman = kNoRoute;
    int leg = 0;
    double added = 0;
  };

  [[nodiscard]] Place best_place(int salesman, int city, int passed_leg) const;
  [[nodiscard]] double penalty(double cost, double level) const;
  [[nodiscard]] double penalty_level() const;
  void reprice(int salesman);

  const Instance* instance_;
  const Fares* fares_;
  std::vector<std::vector<int>> routes_;
  std::vector<double> costs_;
  std::vector<int> salesman_of_;
};

}  // namespace lexitour::heuristic
