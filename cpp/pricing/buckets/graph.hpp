// A network, laid out for labelling from either end.
//
// A label's memory has a bit for each city that it remembers, and another for each subset-row cut
// that awaits its second visit. Cities, and cuts, share a bit if no city remembers both. So a few
// words serve any number of them, and each arc says which bits keep their meaning across it. One
// that finds no free bit, or a cut with unlimited memory, is left out, which can only lower a
// route's reduced cost.
#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <vector>

#include "pricing/buckets/levels.hpp"

namespace lexitour::pricing::buckets {

using CityBits = std::uint64_t;
using Segments = Resources::Segments<>;

// A leg, seen from the end at which a path begins.
struct Arc {
  int to;
  int leg;  // its place in the network's lists
  Cost reduced_cost;
  Levels steps;
  CityBits kept_cities;
  CutSet kept_cuts;
};

struct City {
  CityBits own_bit = 0;
  CityBits small_ng_set = 0;
  std::vector<int> ng_set;  // without the city itself
  CutSet member_of;
  std::array<Cost, CutSet::kSize> duals{};  // by bit
};

// The network in one direction.
struct Side {
  bool forwards = true;
  std::vector<Arc> arcs;       // by the city that they leave
  std::vector<int> first_arc;  // by city, and then the end
  std::vector<Levels> least;   // by city: no path gets there with less
  std::vector<Levels> most;    // by city: no path with more can be completed
  // By city, if other resources are in use: these dominate the segments of every path to it. It is
  // empty if they would take too long to find.
  std::vector<std::optional<Segments>> best_segments;
};

class Graph {
 public:
  explicit Graph(Network given);

  [[nodiscard]] const Side& side(bool forwards) const {
    return forwards || is_symmetric ? forward_ : backward_;
  }
  [[nodiscard]] int bucket_of(Cost level) const { return static_cast<int>(level >> shift_); }
  [[nodiscard]] int buckets() const { return bucket_of(room[0]) + 1; }

  // The convexity dual, negated, of a route with so many counted stops. It is kUnbounded where no
  // route may have so many, and does not fall from `last_class` on.
  [[nodiscard]] Cost offset(int stops) const { return offsets_[stops]; }
  [[nodiscard]] bool suits(Subtype subtype, int stops) const {
    return stop_step == 0 || (subtype.least <= stops && stops <= subtype.most);
  }
  // Labels can dominate only within a class: one for each stop count that is below some least, and
  // one for the rest.
  [[nodiscard]] int class_of(int stops) const { return stops < last_class ? stops : last_class; }

  [[nodiscard]] Segments extended(const Side& side, const Segments& path, const Arc& arc) const;
  // Whether a path, an arc and a path of the other side keep the other resources.
  [[nodiscard]] bool fit(const Side& side, const Segments& path, const Arc& arc,
                         const Segments& rest) const;

  Network network;
  std::vector<City> cities;
  Levels room{};
  Resources others;
  bool has_segments = false;
  bool is_symmetric = false;
  int stop_step = 1;   // or 0 if stops are not counted
  int most_stops = 0;  // as counted
  int most_elementary_stops = 0;
  int last_class = 0;
  bool may_overflow = false;  // the duals are so large that it must not be used

 private:
  void set_offsets();
  void lay_out(Side& side, const LevelChoice& choice, std::span<const Arc> by_leg) const;
  void raise_least_levels(Side& side) const;
  void find_best_segments(Side& side) const;
  // These two return, by pair of cities, the bits that are kept from one to the other.
  std::vector<CityBits> share_city_bits();
  std::vector<CutSet> share_cut_bits();
  std::vector<Arc> arcs_by_leg(const LevelChoice& choice);

  Side forward_;
  Side backward_;
  std::vector<Cost> offsets_;
  int shift_ = 0;
};

}  // namespace lexitour::pricing::buckets
