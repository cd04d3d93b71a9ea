// The ascent's first duals, and its costs on a new graph.
#include "bounds/flow/ascent.hpp"

#include <algorithm>

namespace lexitour::bounds::flow {
namespace {

constexpr float kClosed = 1e20F;  // a potential or a cost that lets nothing through

}  // namespace

Ascent::Ascent(const Formulation& formulation, Duals& duals, std::vector<float> detours)
    : formulation_(&formulation),
      duals_(&duals),
      stops_(formulation.cities()),
      depot_flows_(duals.commodities),
      on_arcs_(duals.offset(1, 0)),
      at_stop_(on_arcs_.size()) {
  for (int city = 1; city < formulation.cities(); ++city) stops_[city].detour = detours[city];
  stops_[kDepot].detour = 0;
  start_radially();
  set_depot_potentials();
  balanced_ = duals.potentials[kLeaving];
}

// A route pays for the trip out while it is empty, and for the trip home once it is full.
void Ascent::start_radially() {
  for (int city = 1; city < formulation_->cities(); ++city) {
    float least = kClosed;
    for (int number = 0; number < duals_->commodities; ++number) {
      const Commodity& commodity = formulation_->commodity(number);
      const auto out = static_cast<float>(formulation_->arc_cost(commodity, kDepot, city));
      const auto home = static_cast<float>(formulation_->arc_cost(commodity, city, kDepot));
      const float slope = (out + home) / static_cast<float>(std::max(1, commodity.top_level));
      for (int level = 0; level < duals_->levels; ++level) {
        const float potential = commodity.top_level > 0 ? out - slope * level : 0;
        const std::size_t at = duals_->offset(city, number) + level;
        const bool is_used = level <= commodity.top_level;
        duals_->potentials[kLeaving][at] = is_used ? potential : kClosed;
        duals_->potentials[kEntering][at] = is_used ? -potential : kClosed;
      }
      if (commodity.stop_costs[city] == kForbidden) continue;
      least = std::min(least,
                       static_cast<float>(commodity.stop_costs[city]) +
                           slope * static_cast<float>(commodity.passages[city].size) / kWholeLevel);
    }
    const Cost skip_cost = formulation_->skip_cost(city);
    if (skip_cost != kForbidden) least = std::min(least, static_cast<float>(skip_cost));
    stops_[city].dual = least < kClosed ? least : 0;
  }
}

// Routes may start above level 0 here, which keeps the potentials of rare levels from running away.
void Ascent::set_depot_potentials() {
  for (int number = 0; number < duals_->commodities; ++number) {
    const Commodity& commodity = formulation_->commodity(number);
    for (int level = 0; level < duals_->levels; ++level) {
      const std::size_t at = duals_->offset(kDepot, number) + level;
      const float potential = duals_->at_depot(number);
      duals_->potentials[kLeaving][at] =
          level <= commodity.top_level - commodity.least_last_level ? potential : kClosed;
      duals_->potentials[kEntering][at] = level >= commodity.least_last_level ? potential : kClosed;
    }
  }
}

void Ascent::load_costs() {
  const int commodities = duals_->commodities;
  arcs_.resize(graph_->size());
  flows_.assign(graph_->size(), 0);
  arc_shares_.resize(place(graph_->size(), 0));
  for (int arc = 0; arc < graph_->size(); ++arc) {
    const auto [from, to] = graph_->arc(arc);
    arcs_[arc] = {0, 1 / std::max(stops_[from].detour, stops_[to].detour)};
    for (int number = 0; number < commodities; ++number) {
      const Cost cost = formulation_->arc_cost(formulation_->commodity(number), from, to);
      arc_shares_[place(arc, number)] = {static_cast<float>(cost)};
    }
  }
  stop_shares_.resize(place(formulation_->cities(), 0));
  for (int city = 1; city < formulation_->cities(); ++city) {
    const Cost cost = formulation_->skip_cost(city);
    stops_[city].skip_cost = cost == kForbidden ? kClosed : static_cast<float>(cost);
    for (int number = 0; number < commodities; ++number) {
      stop_shares_[place(city, number)] = {
          static_cast<float>(formulation_->commodity(number).stop_costs[city])};
    }
  }
}

Task Ascent::load(const SparseGraph* graph) {
  graph_ = graph;
  load_costs();
  co_yield 8 * std::ssize(arc_shares_);

  std::vector<bool> is_inside(formulation_->cities());
  borders_.assign(duals_->cuts.size(), {});
  for (int number = 0; number < std::ssize(borders_); ++number) {
    const Cut& cut = duals_->cuts[number];
    for (const int city : cut.cities) is_inside[city] = true;
    for (const int city : cut.cities) {
      for (const int side : {kLeaving, kEntering}) {
        for (const auto [other, arc] : graph->links(side, city)) {
          if (!is_inside[other]) borders_[number].push_back(arc);
        }
      }
    }
    for (const int city : cut.cities) is_inside[city] = false;
    charge(number, cut.dual);
    co_yield 70 * std::ssize(cut.cities);
  }
}

}  // namespace lexitour::bounds::flow
