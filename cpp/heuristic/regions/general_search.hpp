// The general moves on the routes of one region. No move breaks a rule, so there are no
// penalties to adapt and no best plan to copy, and the work of a move does not grow with the plan.
#pragma once

#include <cstdint>
#include <vector>

#include "heuristic/moves/edge_exchange.hpp"
#include "heuristic/moves/ruin_and_recreate.hpp"
#include "heuristic/regions/region_search.hpp"
#include "heuristic/sliding_window.hpp"

namespace lexitour::heuristic {

class GeneralSearch : public RegionSearch {
 public:
  GeneralSearch(const Instance& instance, const Neighbours& neighbours, Parameters parameters,
                std::uint64_t seed);

  void take(Region region, const Routes& routes) override;
  void advance(Work budget, double temperature) override;
  void give_back(Routes& routes) const override;

 private:
  void load();
  void run_batch(double temperature);

  const Instance* whole_;
  // In this copy the salesmen of other regions may make no stop. Their cities are on no route, so
  // the moves pass over them.
  Instance instance_;
  const Neighbours* neighbours_;
  Parameters parameters_;
  Random random_;
  Facilities facilities_;
  ArcCosts arc_costs_;
  Solution solution_;
  CostEvaluator evaluator_;
  RuinAndRecreate ruin_and_recreate_;
  EdgeExchange edge_exchange_;

  Region region_;
  Routes taken_;  // until they are loaded, which the region's own thread does
  std::vector<int> cities_;
  std::vector<float> heats_;  // by city, once it has been in the region
  SlidingWindow window_;
  std::uint64_t batches_ = 0;
  std::vector<int> changed_;
};

}  // namespace lexitour::heuristic
