// Swaps a stretch of one route for a stretch of another.
//
// Where two routes come close, they could cross over and trade their tails. That mostly upsets
// their counts, loads or balance. So this seeks a second place, at which they cross back.
#pragma once

#include "heuristic/splicer.hpp"
#include "heuristic/tactics.hpp"
#include "model/neighbours.hpp"

namespace lexitour::heuristic {

// The leg at which a route crosses over, and the side of it on which the stretch lies.
struct Fork {
  int salesman;
  int leg;
  bool onwards;

  [[nodiscard]] int leg_after(int stops) const { return onwards ? leg + stops : leg - stops; }
};

class Swapper {
 public:
  Swapper(const Fares& fares, const Neighbours& neighbours, Tours& tours, Splicer& splicer)
      : fares_(&fares), neighbours_(&neighbours), tours_(&tours), splicer_(&splicer) {}

  // `gain` is the leeway, less what it adds to cross over.
  bool try_swap(Swaps swaps, Fork one, Fork other, double gain, double leeway, Work& work);

 private:
  struct Side {
    Fork fork;
    const Order* order;
    int most_stops;
  };

  bool try_even(const Side& one, const Side& other, double gain, double leeway, Work& work);
  bool try_nearby(const Side& one, const Side& other, double gain, double leeway, Work& work);
  [[nodiscard]] Side side_of(Fork fork, Work& work) const;
  [[nodiscard]] double way_back(const Side& one, int stops, const Side& other,
                                int other_stops) const;
  bool try_stretches(Fork one, int stops, Fork other, int other_stops, double leeway, Work& work);

  const Fares* fares_;
  const Neighbours* neighbours_;
  Tours* tours_;
  Splicer* splicer_;
};

}  // namespace lexitour::heuristic
