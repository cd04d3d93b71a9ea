#include "exact/relaxation.hpp"

#include <algorithm>
#include <cstdlib>
#include <ranges>

namespace lexitour::exact {

Relaxation::Relaxation(const Graph& graph, const Grid& grid, Kernel kernel)
    : graph_(&graph),
      grid_(&grid),
      kernel_(kernel),
      tag_mask_((1 << grid.tag_bits()) - 1),
      tariff_(graph, grid),
      lengths_(graph),
      start_(graph.stride, kUnreached),
      scratch_(row(3)),
      best_(row(graph.layers)),
      second_(best_.size()),
      offsets_(graph.layers),
      walks_(graph.layers),
      visits_(graph.cities) {
  start_[kDepot] = 0;
}

void Relaxation::load(const Block& block, Cost trial, Work& work) {
  block_ = &block;
  trial_ = trial;
  tariff_.load(block, work);
  tails_.clear();
  first_tail_.assign(1, 0);
  for (int layer = 0; layer < graph_->layers; ++layer) {
    for_each(block.alphabet.tails(layer), [&](int city) { tails_.push_back(city); });
    first_tail_.push_back(static_cast<int>(tails_.size()));
  }
  // A vector kernel pays for every lane, and the scalar one only for the letters that are left.
  const bool sparse =
      3 * block.alphabet.letters() * kernel_.lanes < 2 * std::ssize(tails_) * graph_->stride;
  extend_ = sparse ? extend_scalar : kernel_.extend;
  const Work vectors = graph_->stride / Graph::kLanes;
  pass_work_ = (2 * std::ssize(tails_) + 15 * Work{graph_->layers}) * vectors + lengths_.work();
  work += 3 * std::ssize(tails_);
}

Value Relaxation::evaluate(const Prices& prices, Work& work) {
  tariff_.apply(prices, work);
  for (int crew = 0; crew < std::ssize(graph_->crews); ++crew) walk(crew);
  work += pass_work_ + 12 * Work{graph_->cities};
  const Value value = lengths_.solve(walks_);
  if (!is_finite(value)) return kNoWay;
  letters_.clear();
  std::ranges::fill(visits_, 0);
  for (int member = 0, left = graph_->cities - 1; left > 0; ++member) {
    const int stops = lengths_.stops(member, left);
    if (stops > 0) trace(member, stops);
    left -= stops;
  }
  return value + tariff_.constant();
}

void Relaxation::walk(int crew) {
  const Crew& shape = graph_->crews[crew];
  const int tag_bits = grid_->tag_bits();
  LayerStep step{.stride = graph_->stride,
                 .words = graph_->words,
                 .tag_mask = tag_mask_,
                 .prices = tariff_.visit_keys(),
                 .costs = nullptr,
                 .letters = nullptr,
                 .tails = {},
                 .arrived = {start_.data(), start_.data()},
                 .departing = {scratch_.data(), &scratch_[row(1)]},
                 .came_from = &scratch_[row(2)],
                 .next = {}};
  Value offset = 0;
  for (int leg = 0; leg <= shape.most; ++leg) {
    const int layer = shape.first_layer + leg;
    step.costs = tariff_.leg_keys(graph_->sheet_of(shape, leg));
    step.letters = block_->alphabet.heads(layer, 0).data();
    step.tails = {tails_.data() + first_tail_[layer], tails_.data() + first_tail_[layer + 1]};
    step.next = {&best_[row(layer)], &second_[row(layer)]};
    offsets_[layer] = offset += extend_(step) >> tag_bits;
    const Key home = step.next.best[kDepot];
    walks_[layer] =
        home == kUnreached ? kNoWay : offset + (home >> tag_bits) + tariff_.fixed_part(crew, leg);
    // From his first stop a salesman may turn straight back to the depot.
    step.arrived = {step.next.best, leg == 0 ? step.next.best : step.next.second};
  }
  if (graph_->instance->cap(shape.salesman, trial_) >= 0) {
    walks_[shape.first_layer] = tariff_.fixed_part(crew, 0);
  }
}

void Relaxation::trace(int member, int stops) {
  const int crew = graph_->members[member].crew;
  const int first_layer = graph_->crews[crew].first_layer;
  const bool by_facility = graph_->instance->facilities() > 0;
  int to = kDepot;
  int from = best_[row(first_layer + stops) + kDepot] & tag_mask_;
  for (int leg = stops;; --leg) {
    const int layer = first_layer + leg;
    const int facility =
        by_facility ? tariff_.best_option(crew, graph_->cell(from, to)).facility : 0;
    letters_.push_back({member, layer, from, to, facility});
    if (leg == 0) return;
    ++visits_[from];
    Key label = arrival_label(layer - 1, leg, from, to);
    // The kernels give a missing label a large finite value, so a walk can turn back after all.
    if (label == kUnreached) label = best_[row(layer - 1) + from];
    to = from;
    from = label & tag_mask_;
  }
}

bool Relaxation::visits_each_city_once() const {
  return std::find(visits_.begin() + 1, visits_.end(), 0) == visits_.end();
}

Plan Relaxation::plan() const {
  Plan plan = Plan::empty(*graph_->instance);
  for (const Letter& letter : std::views::reverse(letters_)) {
    plan.add_leg(graph_->members[letter.member].salesman, letter.to, letter.facility);
  }
  return plan;
}

void Relaxation::find_slopes(const Prices& prices, Prices& slopes, Work& work) const {
  const Instance& instance = *graph_->instance;
  for (int city = 1; city < graph_->cities; ++city) slopes.visit(city) = 1 - visits_[city];
  if (instance.longest() && graph_->crews.size() > 1) find_weight_slopes(prices, slopes);
  if (instance.facilities() > 0) {
    for (int facility = 0; facility < instance.facilities(); ++facility) {
      slopes.facility(facility) = -instance.facility_limits[facility];
    }
    for (const Letter& letter : letters_) slopes.facility(letter.facility) += 1;
  }
  for (int cut = 0; cut < std::ssize(block_->cuts); ++cut) {
    const ConstBits cities = block_->cuts[cut].cities.bits();
    int crossings = 0;
    for (const Letter& letter : letters_) {
      crossings += static_cast<int>(has(cities, letter.from) != has(cities, letter.to));
    }
    slopes.cut(cut) = block_->cuts[cut].routes - 0.5 * crossings;
  }
  work += 2 * std::ssize(block_->cuts) * std::ssize(letters_);
}

// A crew's weight should rise if its walks, unpriced, are dearer than the weighted mean.
void Relaxation::find_weight_slopes(const Prices& prices, Prices& slopes) const {
  const Instance& instance = *graph_->instance;
  const int crews = static_cast<int>(graph_->crews.size());
  for (int crew = 0; crew < crews; ++crew) slopes.weight(crew) = 0;
  for (int member = 0, left = graph_->cities - 1; member < instance.salesmen(); ++member) {
    const int crew = graph_->members[member].crew;
    const int stops = lengths_.stops(member, left);
    slopes.weight(crew) += static_cast<double>(grid_->fixed_part(graph_->crews[crew], stops));
    left -= stops;
  }
  for (const Letter& letter : letters_) {
    const Member& member = graph_->members[letter.member];
    const int leg = letter.layer - graph_->crews[member.crew].first_layer;
    const int table = letter.facility + instance.table_of(member.salesman, leg);
    slopes.weight(member.crew) += grid_->legs(table)[graph_->cell(letter.from, letter.to)];
  }
  const int travelling = crews - (graph_->is_skipper(crews - 1) ? 1 : 0);
  if (travelling < crews) slopes.weight(travelling) = 0;
  double team_weight = 1e-9;
  double weighted_sum = 0;
  for (int crew = 0; crew < travelling; ++crew) {
    team_weight += prices.weight(crew) * graph_->crews[crew].size;
    weighted_sum += prices.weight(crew) * slopes.weight(crew);
  }
  for (int crew = 0; crew < travelling; ++crew) {
    const double excess =
        slopes.weight(crew) - graph_->crews[crew].size * weighted_sum / team_weight;
    slopes.weight(crew) = excess * instance.travellers() / team_weight;
  }
}

bool Relaxation::strains_grid() const {
  return std::ranges::any_of(letters_, [&](const Letter& letter) {
    const Crew& crew = graph_->crews[graph_->members[letter.member].crew];
    const int sheet = graph_->sheet_of(crew, letter.layer - crew.first_layer);
    return tariff_.leg(sheet, graph_->cell(letter.from, letter.to)) > grid_->largest_leg() / 2 ||
           std::abs(tariff_.visit(letter.to)) > grid_->largest_price() / 2;
  });
}

}  // namespace lexitour::exact
