// Prices and makes routes that are pieced together from stretches of the present ones.
#pragma once

#include <array>
#include <initializer_list>
#include <vector>

#include "heuristic/judge.hpp"

namespace lexitour::heuristic {

// The stops of a route from one rank to another. It is empty if first is past last.
struct Stretch {
  int salesman;
  int first;
  int last;
  bool reversed = false;
};

struct Splice {
  int salesman;
  std::initializer_list<Stretch> stretches;
};

class Splicer {
 public:
  Splicer(const Instance& instance, const Fares& fares, const Judge& judge, Tours& tours)
      : instance_(&instance), fares_(&fares), judge_(&judge), tours_(&tours) {}

  // Makes one or two new routes if that raises the score by less than `leeway`.
  bool try_splices(std::initializer_list<Splice> splices, double leeway, Work& work);

 private:
  [[nodiscard]] Workload workload_of(const Splice& splice, Work& work) const;
  void spell(const Splice& splice, std::vector<int>& stops, Work& work) const;

  const Instance* instance_;
  const Fares* fares_;
  const Judge* judge_;
  Tours* tours_;
  std::array<std::vector<int>, 2> spelt_;
};

}  // namespace lexitour::heuristic
