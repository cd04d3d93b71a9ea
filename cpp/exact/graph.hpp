// The shape of the layered graph.
//
// A route of s stops is a walk that leaves the depot in layer 0, leaves its t-th stop in layer t,
// and takes its leg home in layer s. Salesmen whose legs are priced alike form a crew and share
// one stack of layers, so one pass over it serves them all.
#pragma once

#include <bit>
#include <optional>
#include <vector>

#include "exact/bits.hpp"
#include "model/instance.hpp"

namespace lexitour::exact {

struct Crew {
  int salesman;  // any one of them
  int size;
  int most;  // stops
  int first_layer;
  int first_sheet;
};

struct Member {
  int salesman;
  int crew;
  int least;
  int most;
  bool like_previous;  // the two can swap routes in every plan
};

struct Graph {
  static constexpr int kMostCities = kMostWords * kWordBits;
  static constexpr double kMostLetters = 1 << 23;
  static constexpr int kLanes = 16;

  static int stride_for(int cities) { return (cities + kLanes - 1) / kLanes * kLanes; }
  static int words_for(int cities) {
    return static_cast<int>(std::bit_ceil((cities + kWordBits - 1) / kWordBits));
  }

  // The graph, if passes over it fit in memory and are short enough to be of use.
  static std::optional<Graph> within_reach(const Instance& problem);

  explicit Graph(const Instance& problem);

  // A sheet is a cities x stride table of priced legs. Costs by leg need one a layer.
  [[nodiscard]] int sheet_of(const Crew& crew, int leg) const {
    return crew.first_sheet + (by_leg ? leg : 0);
  }
  [[nodiscard]] bool is_skipper(int crew) const {
    return crews[crew].salesman == instance->skipper;
  }
  [[nodiscard]] int cell(int from, int to) const { return from * stride + to; }
  [[nodiscard]] int sheet_size() const { return cities * stride; }

  const Instance* instance;
  int cities;
  int stride;  // cities, rounded up to whole vectors
  int words;   // in a set of cities; a power of two
  bool by_leg;
  bool symmetric;   // a leg and its reverse are much alike
  bool reversible;  // every route costs what its reverse does
  int layers = 0;
  int sheets = 0;
  std::vector<int> twins;  // for each city, the first that can swap places with it in every plan
  std::vector<Crew> crews;
  std::vector<Member> members;  // the salesmen, with those who are alike side by side
};

}  // namespace lexitour::exact
