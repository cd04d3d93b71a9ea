// The load-indexed flow formulation (Picard and Queyranne 1978; Pessoa, Poggi de Aragão and Uchoa
// 2008), on a coarse grid of loads. This file has its figures, all in whole numbers.
//
// The salesmen are grouped into a few commodities. A commodity is a relaxation of each member: it
// has the largest of their rooms, the least of their costs, and every city that one may stop at.
// The load is the packing that needs the most vehicles, or else the number of stops. It is measured
// in levels, so that the commodity's room is its top level. Or else the levels stand for
// the time of day.
#pragma once

#include <optional>
#include <vector>

#include "bounds/cheapest_legs.hpp"
#include "bounds/cost_scale.hpp"
#include "bounds/flow/timetable.hpp"

namespace lexitour::bounds::flow {

// The two sides of a city, and of an arc.
inline constexpr int kLeaving = 0;
inline constexpr int kEntering = 1;

// Levels are handled in blocks, whose loops the compiler turns into vector instructions.
inline constexpr int kBlock = 8;
inline constexpr int kMostLevels = 48;

struct Commodity {
  std::vector<int> members;
  std::vector<int> tables;
  double least_factor = 1;
  double most_factor = 1;
  bool shares_bases = true;
  Cost fixed_cost = 0;
  int least_routes = 0;
  int most_routes = 0;
  int top_level = 0;
  int least_last_level = 0;       // a route ends at this level or above
  std::vector<Passage> passages;  // by city
  // By city: the scaled charge for a stop there, or kForbidden.
  std::vector<Cost> stop_costs;
};

// Upper limits. Fewer levels are used if they hold every load exactly.
struct Resolution {
  int commodities;
  int levels;            // from 2 to kMostLevels
  bool by_time = false;  // it needs a clock
};

class Formulation {
 public:
  Formulation(const CheapestLegs& legs, Resolution resolution);
  // All that follows needs it done.
  Task find_passages();

  [[nodiscard]] const Instance& instance() const { return legs_->instance(); }
  [[nodiscard]] const CostScale& scale() const { return scale_; }
  [[nodiscard]] int cities() const { return instance().cities; }
  [[nodiscard]] int levels() const { return levels_; }  // a multiple of kBlock
  [[nodiscard]] int commodities() const { return static_cast<int>(commodities_.size()); }
  [[nodiscard]] const Commodity& commodity(int number) const { return commodities_[number]; }
  [[nodiscard]] bool by_time() const { return by_time_; }
  [[nodiscard]] int least_routes() const { return least_routes_; }  // of all together

  // These three are scaled. An arc from the depot includes the fixed cost.
  [[nodiscard]] Cost arc_cost(const Commodity& commodity, int from, int to) const;
  [[nodiscard]] Cost skip_cost(int city) const;  // kForbidden if it must be visited
  [[nodiscard]] Cost of_distance(const Commodity& commodity, Cost distance) const {
    return scale_.scaled(multiplied(distance, commodity.least_factor));
  }

  // False if no route can make these two stops in a row, by their windows.
  [[nodiscard]] bool is_timely(int from, int to) const {
    return !timetable_ || timetable_->is_timely(from, to);
  }

  // The least objective of a plan whose scaled costs add up to this value.
  [[nodiscard]] Cost objective(Cost value) const;

 private:
  [[nodiscard]] Partition group_salesmen(int most_commodities);
  [[nodiscard]] Cost room_of(int salesman) const;
  [[nodiscard]] Cost size_of(int city) const;
  void describe(Commodity& commodity) const;
  void set_loads(Commodity& commodity) const;
  void set_stop_costs(const Partition& groups);
  [[nodiscard]] Cost between_places(const Commodity& commodity, int from, int to) const;

  const CheapestLegs* legs_;
  CostScale scale_;
  const Packing* packing_ = nullptr;  // null to count stops
  Cost whole_load_ = 0;
  int least_routes_ = 0;
  bool has_charges_ = false;  // if not, the least charges of any plan are added at the end
  int levels_ = kBlock;
  std::vector<Commodity> commodities_;
  int most_levels_;
  bool by_time_;
  std::optional<Timetable> timetable_;  // of the whole team
};

}  // namespace lexitour::bounds::flow
