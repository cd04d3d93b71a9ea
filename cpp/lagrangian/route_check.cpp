#include "lagrangian/route_check.hpp"

#include <algorithm>

namespace lexitour::lagrangian {
namespace {

bool is_relaxed_by_graph(const Instance& original) {
  const Resources& resources = original.rules.resources;
  return resources.is_relaxed() || resources.has_leasts() || original.packings.size() > 1 ||
         (original.rules.charges.in_use() && original.caps_routes());
}

}  // namespace

RouteCheck::RouteCheck(const Graph& graph)
    : graph_(&graph),
      original_(graph.instance->original != nullptr ? graph.instance->original : graph.instance),
      is_needed_(is_relaxed_by_graph(*original_)),
      common_charges_(is_needed_ ? unavoidable_charges(*original_) : 0),
      so_far_(graph.vehicles.size() + 1) {}

bool RouteCheck::passes(int vehicle, std::span<const Arc> arcs, Cost cost, Cost cutoff) {
  const int salesman = graph_->vehicles[vehicle].salesman;
  SoFar& next = so_far_[vehicle + 1] = so_far_[vehicle];
  if (salesman == graph_->instance->dummy) return true;
  stops_.clear();
  facilities_.clear();
  for (const Arc& arc : arcs) {
    if (arc.to != kDepot) stops_.push_back(arc.to);
    facilities_.push_back(arc.facility);
  }
  const Cost travel = original_->route_cost(salesman, stops_, facilities_);
  if (travel == kForbidden) return false;
  if (!original_->longest()) return true;
  next.longest = std::max(next.longest, travel + common_charges_);
  if (!stops_.empty()) next.paid += cost - travel - common_charges_;
  return next.longest + next.paid < cutoff;
}

}  // namespace lexitour::lagrangian
