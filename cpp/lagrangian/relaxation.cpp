#include "lagrangian/relaxation.hpp"

#include <algorithm>
#include <cstdlib>
#include <ranges>

namespace lexitour::lagrangian {

Relaxation::Relaxation(const Graph& graph, const ScaledCosts& scaled_costs, Kernel kernel)
    : graph_(&graph),
      scaled_costs_(&scaled_costs),
      kernel_(kernel),
      tag_mask_((1 << scaled_costs.tag_bits()) - 1),
      lagrangian_costs_(graph, scaled_costs),
      allocation_(graph),
      start_(graph.stride, kUnreached),
      scratch_(row(3)),
      best_(row(graph.layers)),
      second_(best_.size()),
      offsets_(graph.layers),
      walks_(graph.layers),
      visits_(graph.cities) {
  start_[kDepot] = 0;
}

void Relaxation::load(const Node& node, Cost cutoff, Work& work) {
  node_ = &node;
  cutoff_ = cutoff;
  lagrangian_costs_.load(node, work);
  tails_.clear();
  first_tail_.assign(1, 0);
  for (int layer = 0; layer < graph_->layers; ++layer) {
    for_each(node.active_arcs.tails(layer), [&](int city) { tails_.push_back(city); });
    first_tail_.push_back(static_cast<int>(tails_.size()));
  }
  // A SIMD kernel takes time for every cell of a row, and the scalar one only for the active arcs.
  const bool sparse =
      3 * node.active_arcs.arcs() * kernel_.lanes < 2 * std::ssize(tails_) * graph_->stride;
  extend_ = sparse ? extend_scalar : kernel_.extend;
  const Work vectors = graph_->stride / Graph::kLanes;
  pass_work_ = (2 * std::ssize(tails_) + 15 * Work{graph_->layers}) * vectors + allocation_.work();
  work += 3 * std::ssize(tails_);
}

Value Relaxation::evaluate(const Multipliers& multipliers, Work& work) {
  lagrangian_costs_.apply(multipliers, work);
  for (int type = 0; type < std::ssize(graph_->vehicle_types); ++type) walk(type);
  work += pass_work_ + 12 * Work{graph_->cities};
  const Value value = allocation_.solve(walks_);
  if (!is_finite(value)) return kInfinity;
  arcs_.clear();
  std::ranges::fill(visits_, 0);
  for (int vehicle = 0, left = graph_->cities - 1; left > 0; ++vehicle) {
    const int stops = allocation_.stops(vehicle, left);
    if (stops > 0) trace(vehicle, stops);
    left -= stops;
  }
  return value + lagrangian_costs_.constant();
}

void Relaxation::walk(int type) {
  const VehicleType& vehicle_type = graph_->vehicle_types[type];
  const int tag_bits = scaled_costs_->tag_bits();
  LayerStep step{.stride = graph_->stride,
                 .words = graph_->words,
                 .tag_mask = tag_mask_,
                 .multipliers = lagrangian_costs_.visit_keys(),
                 .costs = nullptr,
                 .arcs = nullptr,
                 .tails = {},
                 .arrived = {start_.data(), start_.data()},
                 .departing = {scratch_.data(), &scratch_[row(1)]},
                 .came_from = &scratch_[row(2)],
                 .next = {}};
  Value offset = 0;
  for (int leg = 0; leg <= vehicle_type.most; ++leg) {
    const int layer = vehicle_type.first_layer + leg;
    step.costs = lagrangian_costs_.leg_keys(graph_->matrix_of(vehicle_type, leg));
    step.arcs = node_->active_arcs.heads(layer, 0).data();
    step.tails = {tails_.data() + first_tail_[layer], tails_.data() + first_tail_[layer + 1]};
    step.next = {&best_[row(layer)], &second_[row(layer)]};
    offsets_[layer] = offset += extend_(step) >> tag_bits;
    const Key home = step.next.best[kDepot];
    walks_[layer] = home == kUnreached
                        ? kInfinity
                        : offset + (home >> tag_bits) + lagrangian_costs_.fixed_part(type, leg);
    // The 2-cycle from the depot to one stop and back is a valid route.
    step.arrived = {step.next.best, leg == 0 ? step.next.best : step.next.second};
  }
  if (graph_->instance->cap(vehicle_type.salesman, cutoff_) >= 0) {
    walks_[vehicle_type.first_layer] = lagrangian_costs_.fixed_part(type, 0);
  }
}

void Relaxation::trace(int vehicle, int stops) {
  const int type = graph_->vehicles[vehicle].type;
  const int first_layer = graph_->vehicle_types[type].first_layer;
  const bool by_facility = graph_->instance->facilities() > 0;
  int to = kDepot;
  int from = best_[row(first_layer + stops) + kDepot] & tag_mask_;
  for (int leg = stops;; --leg) {
    const int layer = first_layer + leg;
    const int facility =
        by_facility ? lagrangian_costs_.best_option(type, graph_->cell(from, to)).facility : 0;
    arcs_.push_back({vehicle, layer, from, to, facility});
    if (leg == 0) return;
    ++visits_[from];
    Key label = arrival_label(layer - 1, leg, from, to);
    // The kernels treat a missing second label as a large finite value, so the best walk can
    // contain a 2-cycle after all.
    if (label == kUnreached) label = best_[row(layer - 1) + from];
    to = from;
    from = label & tag_mask_;
  }
}

Word Relaxation::tails_within(const VehicleType& type, int leg, int to, Value most) const {
  if (leg == 0) return bit_of(kDepot);
  const int before = type.first_layer + leg - 1;
  const Key* labels = &best_[row(before)];
  const Key* visits = lagrangian_costs_.visit_keys();
  const Key* costs = lagrangian_costs_.leg_keys(graph_->matrix_of(type, leg)) + to;
  const Value limit = (most - offsets_[before] + 1) * (Value{tag_mask_} + 1);
  Word tails = 0;
  for (int from = graph_->cities - 1; from >= 0; --from) {
    const Value key = Value{labels[from]} - visits[from] + costs[graph_->cell(from, 0)];
    tails = 2 * tails + (key < limit ? 1 : 0);
  }
  return tails;
}

bool Relaxation::visits_each_city_once() const {
  return std::find(visits_.begin() + 1, visits_.end(), 0) == visits_.end();
}

Plan Relaxation::plan() const {
  Plan plan = Plan::empty(*graph_->instance);
  for (const Arc& arc : std::views::reverse(arcs_)) {
    plan.add_leg(graph_->vehicles[arc.vehicle].salesman, arc.to, arc.facility);
  }
  return plan;
}

void Relaxation::find_subgradient(const Multipliers& multipliers, Multipliers& subgradient,
                                  Work& work) const {
  const Instance& instance = *graph_->instance;
  for (int city = 1; city < graph_->cities; ++city) subgradient.visit(city) = 1 - visits_[city];
  if (instance.longest() && graph_->vehicle_types.size() > 1)
    find_weight_subgradient(multipliers, subgradient);
  if (instance.facilities() > 0) {
    for (int facility = 0; facility < instance.facilities(); ++facility) {
      subgradient.facility(facility) = -instance.facility_limits[facility];
    }
    for (const Arc& arc : arcs_) subgradient.facility(arc.facility) += 1;
  }
  for (int cut = 0; cut < std::ssize(node_->cuts); ++cut) {
    const ConstBits cities = node_->cuts[cut].cities.bits();
    int crossings = 0;
    for (const Arc& arc : arcs_) {
      crossings += static_cast<int>(has(cities, arc.from) != has(cities, arc.to));
    }
    subgradient.cut(cut) = node_->cuts[cut].routes - 0.5 * crossings;
  }
  work += 2 * std::ssize(node_->cuts) * std::ssize(arcs_);
}

// The weight of a vehicle type should rise if its walks, without multipliers, cost more than the
// weighted mean of all walks.
void Relaxation::find_weight_subgradient(const Multipliers& multipliers,
                                         Multipliers& subgradient) const {
  const Instance& instance = *graph_->instance;
  const int vehicle_types = static_cast<int>(graph_->vehicle_types.size());
  for (int type = 0; type < vehicle_types; ++type) subgradient.weight(type) = 0;
  for (int vehicle = 0, left = graph_->cities - 1; vehicle < instance.salesmen(); ++vehicle) {
    const int type = graph_->vehicles[vehicle].type;
    const int stops = allocation_.stops(vehicle, left);
    subgradient.weight(type) +=
        static_cast<double>(scaled_costs_->fixed_part(graph_->vehicle_types[type], stops));
    left -= stops;
  }
  for (const Arc& arc : arcs_) {
    const Vehicle& vehicle = graph_->vehicles[arc.vehicle];
    const int leg = arc.layer - graph_->vehicle_types[vehicle.type].first_layer;
    const int table = arc.facility + instance.table_of(vehicle.salesman, leg);
    subgradient.weight(vehicle.type) += scaled_costs_->legs(table)[graph_->cell(arc.from, arc.to)];
  }
  const int travelling = vehicle_types - (graph_->is_dummy(vehicle_types - 1) ? 1 : 0);
  if (travelling < vehicle_types) subgradient.weight(travelling) = 0;
  double team_weight = 1e-9;
  double weighted_sum = 0;
  for (int type = 0; type < travelling; ++type) {
    team_weight += multipliers.weight(type) * graph_->vehicle_types[type].size;
    weighted_sum += multipliers.weight(type) * subgradient.weight(type);
  }
  for (int type = 0; type < travelling; ++type) {
    const double excess =
        subgradient.weight(type) - graph_->vehicle_types[type].size * weighted_sum / team_weight;
    subgradient.weight(type) = excess * instance.real_salesmen() / team_weight;
  }
}

bool Relaxation::nears_scale_limits() const {
  return std::ranges::any_of(arcs_, [&](const Arc& arc) {
    const VehicleType& type = graph_->vehicle_types[graph_->vehicles[arc.vehicle].type];
    const int matrix = graph_->matrix_of(type, arc.layer - type.first_layer);
    return lagrangian_costs_.leg(matrix, graph_->cell(arc.from, arc.to)) >
               scaled_costs_->largest_leg() / 2 ||
           std::abs(lagrangian_costs_.visit(arc.to)) > scaled_costs_->largest_multiplier() / 2;
  });
}

}  // namespace lexitour::lagrangian
