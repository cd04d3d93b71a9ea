// Cuts two or three legs and joins the ends another way: 2-opt, 3-opt, and the exchange of tails
// or stretches between routes. These move long stretches at once, which ruin and recreate cannot.
//
// The cuts are chosen as by Lin and Kernighan: each new leg goes to a neighbour, and the chain ends
// once it has added more than it has cut.
#pragma once

#include "heuristic/splicer.hpp"
#include "heuristic/swapper.hpp"
#include "model/neighbours.hpp"
#include "model/random.hpp"

namespace lexitour::heuristic {

class Reconnector {
 public:
  Reconnector(const Instance& instance, const Fares& fares, const Neighbours& neighbours,
              const Judge& judge, Tours& tours, Random& random)
      : instance_(&instance),
        fares_(&fares),
        neighbours_(&neighbours),
        tours_(&tours),
        random_(&random),
        splicer_(instance, fares, judge, tours),
        swapper_(fares, neighbours, tours, splicer_) {}
  Reconnector(const Reconnector&) = delete;
  Reconnector& operator=(const Reconnector&) = delete;

  // Makes the first move from this stop that raises the score by less than `leeway`.
  bool try_move(int city, double leeway, Swaps swaps, Work& work);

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
  [[nodiscard]] double joint(const Cut& like, int city, int other) const;
  bool try_other_salesman(const Cut& cut, Work& work);
  bool try_second_cut(const Cut& first, int node, double gain, Work& work);
  bool try_third_cut(const Cut& first, const Cut& second, double gain, Work& work);
  bool try_two(Cut one, Cut other, Work& work);
  bool try_three(Cut one, Cut two, Cut three, Work& work);
  [[nodiscard]] int stops(int salesman) const { return tours_->workload(salesman).stops; }

  const Instance* instance_;
  const Fares* fares_;
  const Neighbours* neighbours_;
  Tours* tours_;
  Random* random_;
  Splicer splicer_;
  Swapper swapper_;
  double leeway_ = 0;
  Swaps swaps_ = Swaps::kNone;
};

}  // namespace lexitour::heuristic
