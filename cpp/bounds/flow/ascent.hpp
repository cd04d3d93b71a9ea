// Tunes the duals on a sparse graph. The LP gets an entropy term, so that each variable is
// 2^(-reduced cost / temperature). One constraint after another is then met by changing its dual.
// That is Bregman's (1967) balancing method, which for an assignment is Sinkhorn's. Momentum speeds
// it up, and starts anew whenever it points downhill (O'Donoghue and Candès 2015). As the
// temperature falls, the duals come near those of the LP itself.
//
// Nothing here can make the bound wrong, so exponentials and logarithms are rough.
#pragma once

#include <vector>

#include "bounds/flow/duals.hpp"
#include "bounds/flow/rough_arithmetic.hpp"
#include "bounds/flow/sparse_graph.hpp"
#include "model/task.hpp"

namespace lexitour::bounds::flow {

class Ascent {
 public:
  // `detours` has, by city, how much the scaled costs of its good legs differ. The duals start
  // from those of the radial bound.
  Ascent(const Formulation& formulation, Duals& duals, std::vector<float> detours);

  // Must be called again whenever the graph or the list of cuts has changed.
  Task load(const SparseGraph* graph);

  // Balances each city once, and if so asked the fleet and the cuts. The temperature is in detours.
  Task sweep(float temperature, bool with_cuts);

  // The flows are those of the last sweep with cuts. The commodity may be kAll.
  [[nodiscard]] float flow(int arc, int commodity) const {
    return commodity == kAll ? flows_[arc] : arc_shares_[place(arc, commodity)].flow;
  }
  [[nodiscard]] float skipped(int city) const { return stops_[city].skipped; }
  [[nodiscard]] float temperature(int city) const { return temperature_ * stops_[city].detour; }

 private:
  struct Stop {
    float detour = 1;
    float dual = 0;  // of being visited once
    float skip_cost = 0;
    float skipped = 0;
  };
  struct ArcState {
    float discount = 0;   // the duals of its cuts on all commodities
    float sharpness = 1;  // 1 / detour
  };
  // One commodity's part in an arc or a stop. The cost includes the duals of that commodity's cuts.
  struct Share {
    float cost = 0;
    float flow = 0;
  };
  // The variables of one constraint.
  struct Sum {
    float flow = 0x1p-30F;
    float sensitivity = 0x1p-60F;

    void add(float more, float sharpness) {
      flow += more;
      sensitivity += more * sharpness;
    }
  };

  [[nodiscard]] std::size_t place(int arc_or_city, int commodity) const {
    return static_cast<std::size_t>(arc_or_city) * duals_->commodities + commodity;
  }

  // In ascent_start.cpp.
  void start_radially();
  void set_depot_potentials();
  void load_costs();

  [[nodiscard]] FloatBlock flows_on(int arc, int commodity, const float* one_end,
                                    const float* other_end) const;
  template <int kSide>
  void add_up_arcs(int city, int commodity, float* flows) const;
  template <int kSide>
  void add_up_corners(int city, int commodity, float* flows) const;
  template <int kSide>
  void add_up_loads(int city, int commodity, float* flows) const;
  template <int kSide>
  void balance(int city);
  template <int kSide>
  Task balance_cities();
  [[nodiscard]] Work work_for_side() const;
  void measure_flows(int city);
  Task balance_fleet_and_cuts();

  // In ascent_cuts.cpp.
  [[nodiscard]] float step_towards(float target, Sum sum) const;
  [[nodiscard]] float growth(float step, Sum sum) const;
  void balance_fleet();
  void charge(int number, float change);
  Work balance_cut(int number);
  Work balance_commodity_cut(int number);

  const Formulation* formulation_;
  Duals* duals_;
  const SparseGraph* graph_ = nullptr;
  float temperature_ = 1;
  float steepness_ = 1;  // of the bits of a flow, by its reduced cost in detours
  float momentum_ = 0;
  float streak_ = 0;      // sweeps since momentum started anew
  double progress_ = -1;  // in this sweep; below 0 if momentum points downhill

  std::vector<Stop> stops_;
  std::vector<ArcState> arcs_;
  std::vector<Share> arc_shares_;
  std::vector<Share> stop_shares_;
  std::vector<float> flows_;
  std::vector<Sum> depot_flows_;           // by commodity, both ways
  std::vector<std::vector<int>> borders_;  // by cut: the arcs that cross it

  // The potentials of leaving as they were balanced, before momentum carried them on.
  std::vector<float> balanced_;

  // For one side of one city, by commodity and level.
  std::vector<float> on_arcs_;
  std::vector<float> at_stop_;
};

}  // namespace lexitour::bounds::flow
