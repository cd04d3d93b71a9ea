#include "lagrangian/lagrangian_costs.hpp"

#include <utility>

namespace lexitour::lagrangian {

LagrangianCosts::LagrangianCosts(const Graph& graph, const ScaledCosts& scaled_costs)
    : graph_(&graph),
      scaled_costs_(&scaled_costs),
      leg_of_(graph.matrix_size()),
      options_of_type_(graph.vehicle_types.size()),
      weights_(graph.vehicle_types.size(), kWholeWeight),
      facility_multipliers_(graph.instance->facilities()),
      visit_rewards_(graph.cities),
      visit_keys_(graph.stride),
      leg_keys_(static_cast<std::size_t>(graph.matrices) * graph.matrix_size()) {}

void LagrangianCosts::load(const Node& node, Work& work) {
  cuts_ = node.cuts;
  list_legs(node.active_arcs);
  value_options();
  spread_options();
  list_legs_inside_cuts(node.active_arcs);
  cut_penalties_.assign(cells_.size(), 0);
  legs_settled_ = false;
  work += (4 + 2 * Work{graph_->instance->facilities()}) * std::ssize(cells_) + std::ssize(inside_);
}

void LagrangianCosts::list_legs(const ActiveArcs& active_arcs) {
  cells_.clear();
  options_.clear();
  first_option_.assign(1, 0);
  const int facilities = graph_->instance->facilities();
  for (int from = 0; from < graph_->cities; ++from) {
    for_each(active_arcs.successors(from), [&](int to) {
      const int cell = graph_->cell(from, to);
      leg_of_[cell] = static_cast<int>(cells_.size());
      cells_.push_back(cell);
      if (facilities == 0) return;
      for (int facility = 0; facility < facilities; ++facility) {
        if (!has(active_arcs.served(facility, from), to)) continue;
        options_.push_back({facility, scaled_costs_->legs(facility)[cell]});
      }
      first_option_.push_back(static_cast<int>(options_.size()));
    });
  }
}

void LagrangianCosts::value_options() {
  const std::size_t count = options_.size();
  for (std::size_t type = 0; type < graph_->vehicle_types.size() && count > 0; ++type) {
    const int first_table = graph_->instance->first_tables[graph_->vehicle_types[type].salesman];
    if (first_table == 0) continue;
    options_of_type_[type] = options_.size();
    for (std::size_t leg = 0; leg < cells_.size(); ++leg) {
      for (int at = first_option_[leg]; at < first_option_[leg + 1]; ++at) {
        const int facility = options_[at].facility;
        options_.push_back({facility, scaled_costs_->legs(first_table + facility)[cells_[leg]]});
      }
    }
  }
}

void LagrangianCosts::spread_options() {
  const std::size_t legs = cells_.size();
  const std::size_t size = graph_->instance->facilities() * legs;
  option_table_.clear();
  if (graph_->instance->longest() || std::cmp_greater(size, 3 * first_option_.back())) return;
  option_table_.resize(graph_->vehicle_types.size() * size,
                       static_cast<Key>(scaled_costs_->largest_leg()));
  for (int type = 0; type < std::ssize(graph_->vehicle_types) && size > 0; ++type) {
    for (std::size_t leg = 0; leg < legs; ++leg) {
      for (const Option option : options_at(type, leg)) {
        option_table_[type * size + option.facility * legs + leg] = option.value;
      }
    }
  }
}

void LagrangianCosts::find_cheapest_options(int type) {
  const std::size_t legs = cells_.size();
  cheapest_options_.assign(legs, static_cast<Key>(scaled_costs_->largest_leg()));
  Key* cheapest = cheapest_options_.data();
  const Key* values = &option_table_[type * facility_multipliers_.size() * legs];
  for (const Value multiplier : facility_multipliers_) {
    for (std::size_t leg = 0; leg < legs; ++leg) {
      cheapest[leg] = std::min(cheapest[leg], values[leg] + static_cast<Key>(multiplier));
    }
    values += legs;
  }
}

void LagrangianCosts::list_legs_inside_cuts(const ActiveArcs& active_arcs) {
  inside_.clear();
  first_inside_.assign(1, 0);
  for (const Cut& cut : cuts_) {
    for_each(cut.cities.bits(), [&](int from) {
      CitySet heads = cut.cities;
      intersect(heads.bits(), active_arcs.successors(from));
      for_each(heads.bits(), [&](int to) { inside_.push_back(leg_of_[graph_->cell(from, to)]); });
    });
    first_inside_.push_back(static_cast<int>(inside_.size()));
  }
}

Value LagrangianCosts::to_integer(double multiplier) const {
  const auto largest = static_cast<double>(scaled_costs_->largest_multiplier());
  return static_cast<Value>(std::max(-largest, std::min(largest, multiplier)));
}

void LagrangianCosts::apply(const Multipliers& multipliers, Work& work) {
  const Instance& instance = *graph_->instance;
  constant_ = 0;
  for (int city = 1; city < graph_->cities; ++city) visit_rewards_[city] = multipliers.visit(city);
  if (instance.longest()) apply_weights(multipliers);
  for (int facility = 0; facility < instance.facilities(); ++facility) {
    facility_multipliers_[facility] =
        std::max(Value{0}, to_integer(multipliers.facility(facility)));
    constant_ -= facility_multipliers_[facility] * instance.facility_limits[facility];
  }
  if (!cuts_.empty()) apply_cuts(multipliers);
  for (int city = 1; city < graph_->cities; ++city) {
    const Value multiplier = to_integer(visit_rewards_[city]);
    visit_keys_[city] = static_cast<Key>(multiplier * (1 << scaled_costs_->tag_bits()));
    constant_ += multiplier;
  }
  if (!legs_settled_) write_leg_keys(work);
  legs_settled_ = cuts_.empty() && instance.facilities() == 0 &&
                  (!instance.longest() || graph_->vehicle_types.size() == 1);
  work += 3 * Work{graph_->cities} + std::ssize(inside_);
}

// Only the ratios of the weights matter, so they are normalised to a mean of about one.
void LagrangianCosts::apply_weights(const Multipliers& multipliers) {
  const int vehicle_types = static_cast<int>(graph_->vehicle_types.size());
  const auto wanted = [&](int type) {
    return graph_->is_dummy(type) ? 0 : std::max(1e-9, multipliers.weight(type));
  };
  double sum = 0;
  for (int type = 0; type < vehicle_types; ++type)
    sum += wanted(type) * graph_->vehicle_types[type].size;
  const double factor = static_cast<double>(kWholeWeight) * graph_->instance->real_salesmen() / sum;
  team_weight_ = 0;
  for (int type = 0; type < vehicle_types; ++type) {
    weights_[type] = static_cast<Value>(std::max(0.0, wanted(type) * factor + 0.25));
    team_weight_ += weights_[type] * graph_->vehicle_types[type].size;
  }
  if (graph_->is_dummy(vehicle_types - 1)) weights_.back() = team_weight_;
}

// A cut limits the number of legs inside its set. Its multiplier is also added to the multiplier of
// each city in the set. The net effect is a reward for entering the set, so a change in the cut's
// multiplier does not upset the balance of the visits.
void LagrangianCosts::apply_cuts(const Multipliers& multipliers) {
  std::ranges::fill(cut_penalties_, 0);
  for (int cut = 0; cut < std::ssize(cuts_); ++cut) {
    const Value multiplier = to_integer(multipliers.cut(cut));
    if (multiplier <= 0) continue;
    constant_ -= multiplier * (cuts_[cut].size - cuts_[cut].routes);
    for_each(cuts_[cut].cities.bits(),
             [&](int city) { visit_rewards_[city] += multipliers.cut(cut); });
    for (int at = first_inside_[cut]; at < first_inside_[cut + 1]; ++at) {
      cut_penalties_[inside_[at]] += multiplier;
    }
  }
}

void LagrangianCosts::write_leg_keys(Work& work) {
  const Instance& instance = *graph_->instance;
  const Value largest = scaled_costs_->largest_leg();
  const int tag_bits = scaled_costs_->tag_bits();
  const auto write = [&](int matrix, auto value_of) {
    Key* keys = &leg_keys_[static_cast<std::size_t>(matrix) * graph_->matrix_size()];
    for (std::size_t leg = 0; leg < cells_.size(); ++leg) {
      const Value value = std::min(largest, value_of(leg) + cut_penalties_[leg]);
      keys[cells_[leg]] = static_cast<Key>(value << tag_bits);
    }
    work += 2 * std::ssize(cells_) + (option_table_.empty() ? 2 * Work{first_option_.back()} : 0);
  };
  for (int type = 0; type < std::ssize(graph_->vehicle_types); ++type) {
    const VehicleType& vehicle_type = graph_->vehicle_types[type];
    if (!option_table_.empty()) {
      find_cheapest_options(type);
      write(vehicle_type.first_matrix, [&](std::size_t leg) { return cheapest_options_[leg]; });
      continue;
    }
    if (instance.facilities() > 0) {
      write(vehicle_type.first_matrix, [&](std::size_t leg) {
        Value least = largest;
        for (const Option option : options_at(type, leg))
          least = std::min(least, option_value(type, option));
        return least;
      });
      continue;
    }
    for (int layer = 0; layer <= (graph_->by_leg ? vehicle_type.most : 0); ++layer) {
      const Key* values = scaled_costs_->legs(instance.table_of(vehicle_type.salesman, layer));
      write(vehicle_type.first_matrix + layer,
            [&](std::size_t leg) { return weighted(type, values[cells_[leg]]); });
    }
  }
}

Value LagrangianCosts::value_limit(Cost cutoff) const {
  const Value value = scaled_costs_->value_of(cutoff - 1);
  return graph_->instance->longest() ? (team_weight_ * value) >> kWeightBits : value;
}

Cost LagrangianCosts::least_cost(Value value) const {
  if (!is_finite(value)) return kUnbounded;
  if (!graph_->instance->longest()) return scaled_costs_->cost_of(value);
  return scaled_costs_->cost_of(divided_up(value * kWholeWeight, team_weight_));
}

}  // namespace lexitour::lagrangian
