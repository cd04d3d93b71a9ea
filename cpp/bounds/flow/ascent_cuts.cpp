// The ascent's steps for the constraints that span many cities: the cuts and the fleet.
#include "bounds/flow/ascent.hpp"

#include <algorithm>
#include <span>
#include <utility>

namespace lexitour::bounds::flow {
namespace {

// The cities undo a part of each step for a cut or the fleet, so those steps go a little further.
constexpr float kOverrelaxation = 1.3F;
// Both sides of a cut on one commodity move, so it takes shorter steps.
constexpr float kCommodityStep = 0.35F;

}  // namespace

// Passes a change in a cut's dual on to the costs of its variables.
void Ascent::charge(int number, float change) {
  const Cut& cut = duals_->cuts[number];
  if (cut.commodity != kAll) {
    for (const int arc : borders_[number]) arc_shares_[place(arc, cut.commodity)].cost -= change;
    stop_shares_[place(cut.anchor, cut.commodity)].cost += 2 * change;
    return;
  }
  for (const int arc : borders_[number]) arcs_[arc].discount += change;
  if (!formulation_->instance().rules.has_skips()) return;
  for (const int city : cut.cities) stops_[city].skip_cost -= 2 * change;
}

// How far to lower the costs of some variables so that their sum becomes the target. A long step
// could make a cold variable explode.
float Ascent::step_towards(float target, Sum sum) const {
  const float heat = temperature_ * sum.flow / sum.sensitivity;
  return kOverrelaxation * heat * std::clamp(log_ratio(target, sum.flow), -1.0F, 1.0F);
}

void Ascent::balance_fleet() {
  Sum all;
  float before = 0;
  for (int number = 0; number < duals_->commodities; ++number) {
    const Commodity& commodity = formulation_->commodity(number);
    const Sum sum = std::exchange(depot_flows_[number], {});
    float& dual = duals_->fleet[number];
    const auto meeting = [&](int routes) {
      return dual - step_towards(2 * static_cast<float>(routes), sum);
    };
    const float for_least = commodity.least_routes > 0 ? meeting(commodity.least_routes) : 0;
    const float target = std::max(meeting(commodity.most_routes), std::min(for_least, 0.0F));
    before += sum.flow;
    all.add(sum.flow * growth(dual - target, sum), sum.sensitivity / sum.flow);
    dual = target;
  }
  const auto least = static_cast<float>(formulation_->least_routes());
  const float change = std::max(-duals_->whole_fleet, step_towards(2 * least, all));
  duals_->whole_fleet += change;
  const float ratio = all.flow * growth(change, all) / before;
  for (const int side : {kLeaving, kEntering}) {
    for (const SparseGraph::Link link : graph_->links(side, kDepot)) flows_[link.arc] *= ratio;
  }
  set_depot_potentials();
}

// By what factor such a step multiplies the sum.
float Ascent::growth(float step, Sum sum) const {
  return rough_exp2(step * sum.sensitivity / (temperature_ * sum.flow));
}

Work Ascent::balance_cut(int number) {
  Cut& cut = duals_->cuts[number];
  const std::vector<int>& border = borders_[number];
  Sum crossings;
  for (const int arc : border) crossings.add(flows_[arc], arcs_[arc].sharpness);
  const bool has_skips = formulation_->instance().rules.has_skips();
  for (const int city : std::span(cut.cities).first(has_skips ? cut.cities.size() : 0)) {
    crossings.add(2 * stops_[city].skipped, 2 / stops_[city].detour);
  }
  const float change = std::max(-cut.dual, step_towards(2.0F * cut.vehicles, crossings));
  if (change == 0) return 20 + std::ssize(border);
  const float ratio = growth(change, crossings);
  cut.dual += change;
  charge(number, change);
  for (const int arc : border) flows_[arc] *= ratio;
  for (const int city : std::span(cut.cities).first(has_skips ? cut.cities.size() : 0)) {
    stops_[city].skipped = std::min(1.0F, stops_[city].skipped * ratio);
  }
  return 30 + 2 * std::ssize(border);
}

Work Ascent::balance_commodity_cut(int number) {
  Cut& cut = duals_->cuts[number];
  const std::vector<int>& border = borders_[number];
  Sum crossings;
  for (const int arc : border) crossings.add(flow(arc, cut.commodity), arcs_[arc].sharpness);
  const float visits = stop_shares_[place(cut.anchor, cut.commodity)].flow;
  const float change = std::max(-cut.dual, kCommodityStep * step_towards(2 * visits, crossings));
  if (change == 0) return 20 + std::ssize(border);
  const float ratio = growth(change, crossings);
  cut.dual += change;
  charge(number, change);
  for (const int arc : border) arc_shares_[place(arc, cut.commodity)].flow *= ratio;
  return 30 + 2 * std::ssize(border);
}

}  // namespace lexitour::bounds::flow
