#include "exact/tariff.hpp"

namespace lexitour::exact {

Tariff::Tariff(const Graph& graph, const Grid& grid)
    : graph_(&graph),
      grid_(&grid),
      leg_of_(graph.sheet_size()),
      crews_options_(graph.crews.size()),
      weights_(graph.crews.size(), kWholeWeight),
      facility_prices_(graph.instance->facilities()),
      earnings_(graph.cities),
      visit_keys_(graph.stride),
      leg_keys_(static_cast<std::size_t>(graph.sheets) * graph.sheet_size()) {}

void Tariff::load(const Block& block, Work& work) {
  cuts_ = block.cuts;
  list_legs(block.alphabet);
  value_options();
  list_legs_inside_cuts(block.alphabet);
  tolls_.assign(cells_.size(), 0);
  legs_settled_ = false;
  work += (4 + 2 * Work{graph_->instance->facilities()}) * std::ssize(cells_) + std::ssize(inside_);
}

void Tariff::list_legs(const Alphabet& alphabet) {
  cells_.clear();
  options_.clear();
  first_option_.assign(1, 0);
  const int facilities = graph_->instance->facilities();
  for (int from = 0; from < graph_->cities; ++from) {
    for_each(alphabet.successors(from), [&](int to) {
      const int cell = graph_->cell(from, to);
      leg_of_[cell] = static_cast<int>(cells_.size());
      cells_.push_back(cell);
      if (facilities == 0) return;
      for (int facility = 0; facility < facilities; ++facility) {
        if (!has(alphabet.served(facility, from), to)) continue;
        options_.push_back({facility, grid_->legs(facility)[cell]});
      }
      first_option_.push_back(static_cast<int>(options_.size()));
    });
  }
}

void Tariff::value_options() {
  const std::size_t count = options_.size();
  for (std::size_t crew = 0; crew < graph_->crews.size() && count > 0; ++crew) {
    const int first_table = graph_->instance->first_tables[graph_->crews[crew].salesman];
    if (first_table == 0) continue;
    crews_options_[crew] = options_.size();
    for (std::size_t leg = 0; leg < cells_.size(); ++leg) {
      for (int at = first_option_[leg]; at < first_option_[leg + 1]; ++at) {
        const int facility = options_[at].facility;
        options_.push_back({facility, grid_->legs(first_table + facility)[cells_[leg]]});
      }
    }
  }
}

void Tariff::list_legs_inside_cuts(const Alphabet& alphabet) {
  inside_.clear();
  first_inside_.assign(1, 0);
  for (const Cut& cut : cuts_) {
    for_each(cut.cities.bits(), [&](int from) {
      CitySet heads = cut.cities;
      intersect(heads.bits(), alphabet.successors(from));
      for_each(heads.bits(), [&](int to) { inside_.push_back(leg_of_[graph_->cell(from, to)]); });
    });
    first_inside_.push_back(static_cast<int>(inside_.size()));
  }
}

Value Tariff::whole_price(double price) const {
  const auto largest = static_cast<double>(grid_->largest_price());
  return static_cast<Value>(std::max(-largest, std::min(largest, price)));
}

void Tariff::apply(const Prices& prices, Work& work) {
  const Instance& instance = *graph_->instance;
  constant_ = 0;
  for (int city = 1; city < graph_->cities; ++city) earnings_[city] = prices.visit(city);
  if (instance.longest()) apply_weights(prices);
  for (int facility = 0; facility < instance.facilities(); ++facility) {
    facility_prices_[facility] = std::max(Value{0}, whole_price(prices.facility(facility)));
    constant_ -= facility_prices_[facility] * instance.facility_limits[facility];
  }
  if (!cuts_.empty()) apply_cuts(prices);
  for (int city = 1; city < graph_->cities; ++city) {
    const Value price = whole_price(earnings_[city]);
    visit_keys_[city] = static_cast<Key>(price * (1 << grid_->tag_bits()));
    constant_ += price;
  }
  if (!legs_settled_) price_legs(work);
  legs_settled_ = cuts_.empty() && instance.facilities() == 0 &&
                  (!instance.longest() || graph_->crews.size() == 1);
  work += 3 * Work{graph_->cities} + std::ssize(inside_);
}

// Only the ratios of the weights count. They are brought to a mean of about one.
void Tariff::apply_weights(const Prices& prices) {
  const int crews = static_cast<int>(graph_->crews.size());
  const auto wanted = [&](int crew) {
    return graph_->is_skipper(crew) ? 0 : std::max(1e-9, prices.weight(crew));
  };
  double sum = 0;
  for (int crew = 0; crew < crews; ++crew) sum += wanted(crew) * graph_->crews[crew].size;
  const double factor = static_cast<double>(kWholeWeight) * graph_->instance->travellers() / sum;
  team_weight_ = 0;
  for (int crew = 0; crew < crews; ++crew) {
    weights_[crew] = static_cast<Value>(std::max(0.0, wanted(crew) * factor + 0.25));
    team_weight_ += weights_[crew] * graph_->crews[crew].size;
  }
  if (graph_->is_skipper(crews - 1)) weights_.back() = team_weight_;
}

// A cut's price is also earned at each of its cities. In effect only entering the cut is then
// rewarded, and a step in that price leaves the visits in balance.
void Tariff::apply_cuts(const Prices& prices) {
  std::ranges::fill(tolls_, 0);
  for (int cut = 0; cut < std::ssize(cuts_); ++cut) {
    const Value price = whole_price(prices.cut(cut));
    if (price <= 0) continue;
    constant_ -= price * (cuts_[cut].size - cuts_[cut].routes);
    for_each(cuts_[cut].cities.bits(), [&](int city) { earnings_[city] += prices.cut(cut); });
    for (int at = first_inside_[cut]; at < first_inside_[cut + 1]; ++at) {
      tolls_[inside_[at]] += price;
    }
  }
}

void Tariff::price_legs(Work& work) {
  const Instance& instance = *graph_->instance;
  const Value largest = grid_->largest_leg();
  const int tag_bits = grid_->tag_bits();
  const auto write = [&](int sheet, auto value_of) {
    Key* keys = &leg_keys_[static_cast<std::size_t>(sheet) * graph_->sheet_size()];
    for (std::size_t leg = 0; leg < cells_.size(); ++leg) {
      const Value value = std::min(largest, value_of(leg) + tolls_[leg]);
      keys[cells_[leg]] = static_cast<Key>(value << tag_bits);
    }
    work += 2 * std::ssize(cells_) + 2 * Work{first_option_.back()};
  };
  for (int crew = 0; crew < std::ssize(graph_->crews); ++crew) {
    const Crew& shape = graph_->crews[crew];
    if (instance.facilities() > 0) {
      write(shape.first_sheet, [&](std::size_t leg) {
        Value least = largest;
        for (const Option option : options_at(crew, leg))
          least = std::min(least, fare(crew, option));
        return least;
      });
      continue;
    }
    for (int layer = 0; layer <= (graph_->by_leg ? shape.most : 0); ++layer) {
      const Key* values = grid_->legs(instance.table_of(shape.salesman, layer));
      write(shape.first_sheet + layer,
            [&](std::size_t leg) { return weighted(crew, values[cells_[leg]]); });
    }
  }
}

Value Tariff::allowance(Cost trial) const {
  const Value value = grid_->value_of(trial - 1);
  return graph_->instance->longest() ? (team_weight_ * value) >> kWeightBits : value;
}

Cost Tariff::least_cost(Value value) const {
  if (!is_finite(value)) return kUnbounded;
  if (!graph_->instance->longest()) return grid_->cost_of(value);
  return grid_->cost_of(divided_up(value * kWholeWeight, team_weight_));
}

}  // namespace lexitour::exact
