// The cross-exchange of Taillard, Badeau, Gendreau, Guertin and Potvin (1997): swaps a substring of
// one route for a substring of another.
//
// Where two routes come close, they could cross over and trade their tails. That mostly upsets
// their counts, loads or balance. So this seeks a second place, at which they cross back.
#pragma once

#include "heuristic/moves/splicer.hpp"
#include "heuristic/parameters.hpp"
#include "model/neighbours.hpp"

namespace lexitour::heuristic {

// The leg at which a route crosses over, and the side of it on which the substring lies.
struct Crossing {
  int salesman;
  int leg;
  bool onwards;

  [[nodiscard]] int leg_after(int stops) const { return onwards ? leg + stops : leg - stops; }
};

class CrossExchange {
 public:
  CrossExchange(const ArcCosts& arc_costs, const Neighbours& neighbours, Solution& solution,
                Splicer& splicer)
      : arc_costs_(&arc_costs),
        neighbours_(&neighbours),
        solution_(&solution),
        splicer_(&splicer) {}

  // `gain` is the threshold, less what it adds to cross over.
  bool try_exchange(CrossExchanges cross_exchanges, Crossing one, Crossing other, double gain,
                    double threshold, Work& work);

 private:
  struct Side {
    Crossing crossing;
    const IndexedRoute* route;
    int most_stops;
  };

  bool try_even(const Side& one, const Side& other, double gain, double threshold, Work& work);
  bool try_nearby(const Side& one, const Side& other, double gain, double threshold, Work& work);
  [[nodiscard]] Side side_of(Crossing crossing, Work& work) const;
  [[nodiscard]] double way_back(const Side& one, int stops, const Side& other,
                                int other_stops) const;
  bool try_substrings(Crossing one, int stops, Crossing other, int other_stops, double threshold,
                      Work& work);

  const ArcCosts* arc_costs_;
  const Neighbours* neighbours_;
  Solution* solution_;
  Splicer* splicer_;
};

}  // namespace lexitour::heuristic
