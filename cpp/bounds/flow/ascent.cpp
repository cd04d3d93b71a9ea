#include "bounds/flow/ascent.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <cstdint>
#include <utility>

namespace lexitour::bounds::flow {
namespace {

constexpr float kNoFlow = 0x1p-30F;  // added to both sides of a balance
constexpr float kClosed = 1e20F;     // a potential or a cost that lets nothing through
constexpr int kCitiesAtOnce = 64;
constexpr float kMostMomentum = 0.98F;
// The cities undo a part of each step for a cut or the fleet, so those steps go a little further.
constexpr float kOverrelaxation = 1.3F;
// Both sides of a cut on one commodity move, so it takes shorter steps.
constexpr float kCommodityStep = 0.35F;

// A float's bits are nearly its logarithm.
constexpr float kBitsOfDoubling = 0x1p23F;
constexpr float kBitsOfOne = 127 * kBitsOfDoubling;

// The power is kept within limits by its integer form. GCC would not vectorise a comparison of
// floats with a constant.
float from_bits(float bits) {
  constexpr auto kLeast = std::bit_cast<std::int32_t>(kBitsOfOne - 50 * kBitsOfDoubling);
  constexpr auto kMost = std::bit_cast<std::int32_t>(kBitsOfOne + 30 * kBitsOfDoubling);
  const std::int32_t within = std::clamp(std::bit_cast<std::int32_t>(bits), kLeast, kMost);
  return std::bit_cast<float>(static_cast<std::int32_t>(std::bit_cast<float>(within)));
}
float rough_exp2(float power) { return from_bits(kBitsOfOne + power * kBitsOfDoubling); }

float rough_log2(float figure) {
  const auto bits = std::bit_cast<std::int32_t>(figure);
  const float fraction = static_cast<float>(bits & 0x7FFFFF) / kBitsOfDoubling;
  return static_cast<float>((bits >> 23) - 127) + fraction * (1.346F - 0.346F * fraction);
}

float log_ratio(float one, float other) { return rough_log2((one + kNoFlow) / (other + kNoFlow)); }

using Block = std::array<float, kBlock>;

Block block_at(const float* figures) {
  Block block;
  std::copy_n(figures, kBlock, block.begin());
  return block;
}
void add(Block& sums, const Block& more) {
  for (int lane = 0; lane < kBlock; ++lane) sums[lane] += more[lane];
}
float sum_of(const Block& block) {
  return ((block[0] + block[4]) + (block[1] + block[5])) +
         ((block[2] + block[6]) + (block[3] + block[7]));
}
float sum_of(const std::vector<float>& figures) {
  Block sums{};
  for (std::size_t first = 0; first < figures.size(); first += kBlock)
    add(sums, block_at(&figures[first]));
  return sum_of(sums);
}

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

// The flow on an arc at a block of levels.
inline Ascent::Block Ascent::flows_on(int arc, int commodity, const float* one_end,
                                      const float* other_end) const {
  const float slope = steepness_ * arcs_[arc].sharpness;
  const float base =
      kBitsOfOne - slope * (arc_shares_[place(arc, commodity)].cost - arcs_[arc].discount);
  Block flows;
  for (int lane = 0; lane < kBlock; ++lane) {
    flows[lane] = from_bits(base - slope * (one_end[lane] + other_end[lane]));
  }
  return flows;
}

// The flow at each level on the arcs of one side of a city.
template <int kSide>
void Ascent::add_up_arcs(int city, int commodity, float* flows) const {
  const float* own = &duals_->potentials[kSide][duals_->offset(city, commodity)];
  const float* others = &duals_->potentials[1 - kSide][duals_->offset(kDepot, commodity)];
  const std::size_t stride = duals_->offset(1, 0);
  for (int first = 0; first < duals_->levels; first += kBlock) {
    Block sums{};
    for (const auto [other, arc] : graph_->links(kSide, city)) {
      add(sums, flows_on(arc, commodity, own + first, others + other * stride + first));
    }
    std::ranges::copy(sums, flows + first);
  }
}

void Ascent::measure_flows(int city) {
  for (int commodity = 0; commodity < duals_->commodities; ++commodity)
    stop_shares_[place(city, commodity)].flow = 0;
  for (const auto [to, arc] : graph_->links(kLeaving, city)) {
    flows_[arc] = 0;
    for (int commodity = 0; commodity < duals_->commodities; ++commodity) {
      const float* tail = &duals_->potentials[kLeaving][duals_->offset(city, commodity)];
      const float* head = &duals_->potentials[kEntering][duals_->offset(to, commodity)];
      Block sums{};
      for (int first = 0; first < duals_->levels; first += kBlock) {
        add(sums, flows_on(arc, commodity, tail + first, head + first));
      }
      const float flow = sum_of(sums);
      arc_shares_[place(arc, commodity)].flow = flow;
      flows_[arc] += flow;
      stop_shares_[place(city, commodity)].flow += flow;
      if (city == kDepot || to == kDepot) depot_flows_[commodity].add(flow, arcs_[arc].sharpness);
    }
  }
}

// The flow at each level on one side of the stop itself. Its variables are the corners of its
// passage.
template <int kSide>
void Ascent::add_up_corners(int city, int commodity, float* flows) const {
  const Passage& passage = formulation_->commodity(commodity).passages[city];
  const float slope = kBitsOfDoubling / temperature(city);
  const float base =
      kBitsOfOne + slope * (stops_[city].dual - stop_shares_[place(city, commodity)].cost);
  const auto share_of = [](Cost position) {
    return static_cast<float>(position & (kWholeLevel - 1)) / kWholeLevel;
  };
  const auto potential_at = [&](int side, Cost position) {
    const float* below =
        &duals_->potentials[side][duals_->offset(city, commodity) + (position >> kLevelBits)];
    const float share = share_of(position);
    return share == 0 ? below[0] : below[0] + share * (below[1] - below[0]);
  };
  passage.for_each_corner([&](Cost in) {
    const Cost out = passage.out(in);
    const float flow =
        from_bits(base + slope * (potential_at(kEntering, in) + potential_at(kLeaving, out)));
    const Cost own = kSide == kLeaving ? out : in;
    const float share = share_of(own);
    flows[own >> kLevelBits] += flow - share * flow;
    if (share > 0) flows[(own >> kLevelBits) + 1] += share * flow;
  });
}

// The same for a load, whose corners lie evenly, so that the loops can be vectorised. At each of
// them the stop is entered, or left, at a whole level.
template <int kSide>
void Ascent::add_up_loads(int city, int commodity, float* flows) const {
  const Commodity& own = formulation_->commodity(commodity);
  const int rise = static_cast<int>(divided_up(own.passages[city].size, kWholeLevel));
  const Cost excess = rise * kWholeLevel - own.passages[city].size;
  const int loads = own.top_level + 1 - rise;
  const float* in = &duals_->potentials[kEntering][duals_->offset(city, commodity)];
  const float* out = &duals_->potentials[kLeaving][duals_->offset(city, commodity)] + rise;
  const float slope = kBitsOfDoubling / temperature(city);
  const float base =
      kBitsOfOne + slope * (stops_[city].dual - stop_shares_[place(city, commodity)].cost);
  if (kSide == kLeaving) flows += rise;
  if (excess == 0) {
    for (int at = 0; at < loads; ++at) flows[at] = from_bits(base + slope * (in[at] + out[at]));
    return;
  }
  const float share = static_cast<float>(excess) / kWholeLevel;
  std::array<float, kMostLevels> split;
  for (int at = 0; at < loads; ++at) {
    const float both = in[at] + out[at];
    const float entered = from_bits(base + slope * (both + share * (out[at - 1] - out[at])));
    const float left = from_bits(base + slope * (both + share * (in[at + 1] - in[at])));
    split[at] = share * (kSide == kLeaving ? entered : left);
    flows[at] = entered + left - split[at];
  }
  flows += kSide == kLeaving ? -1 : 1;
  for (int at = 0; at < loads; ++at) flows[at] += split[at];
}

// A potential moves flow between the arcs and the stop, so each goes half of the way. But the
// stop's total is held by its own dual, so there the arcs must go all the way.
template <int kSide>
void Ascent::balance(int city) {
  const int levels = duals_->levels;
  std::ranges::fill(on_arcs_, 0);
  std::ranges::fill(at_stop_, 0);
  for (int commodity = 0; commodity < duals_->commodities; ++commodity) {
    add_up_arcs<kSide>(city, commodity, &on_arcs_[commodity * levels]);
    if (formulation_->commodity(commodity).stop_costs[city] == kForbidden) continue;
    if (formulation_->by_time()) {
      add_up_corners<kSide>(city, commodity, &at_stop_[commodity * levels]);
    } else {
      add_up_loads<kSide>(city, commodity, &at_stop_[commodity * levels]);
    }
  }
  Stop& stop = stops_[city];
  const float heat = temperature(city);
  const float visited = sum_of(at_stop_);
  const float skipped = rough_exp2((stop.dual - stop.skip_cost) / heat);
  const float normal = 1 / (visited + skipped);
  stop.skipped = skipped * normal;
  const float travelled = sum_of(on_arcs_);
  const float in_all = log_ratio(travelled, visited * normal) / (1 + stop.skipped);
  const float common = heat * in_all * (1 - stop.skipped) / 2;

  float* potentials = &duals_->potentials[kSide][duals_->offset(city, 0)];
  float* balanced = &balanced_[duals_->offset(city, 0)];
  const float momentum = momentum_;
  Block shifts{};    // of the stop's variables, weighted by their flows
  Block progress{};  // the gradient times the move
  for (std::size_t first = 0; first < on_arcs_.size(); first += kBlock) {
    const Block before = block_at(potentials + first);
    const Block last = kSide == kLeaving ? block_at(balanced + first) : before;
    Block target;
    Block after;
    for (int lane = 0; lane < kBlock; ++lane) {
      const float on_arcs = on_arcs_[first + lane];
      const float at_stop = at_stop_[first + lane] * normal;
      target[lane] = before[lane] + common + heat / 2 * log_ratio(on_arcs, at_stop);
      const float move = kSide == kLeaving ? target[lane] - last[lane] : 0;
      after[lane] = target[lane] + momentum * move;
      shifts[lane] += (after[lane] - before[lane]) * at_stop;
      progress[lane] += (on_arcs - at_stop) * move;
    }
    std::ranges::copy(after, potentials + first);
    if (kSide == kLeaving) std::ranges::copy(target, balanced + first);
  }
  stop.dual += heat * rough_log2(normal) - sum_of(shifts);
  progress_ += sum_of(progress);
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

template <int kSide>
Task Ascent::balance_cities() {
  const int cities = formulation_->cities();
  for (int first = 1; first < cities; first += kCitiesAtOnce) {
    const int end = std::min(cities, first + kCitiesAtOnce);
    for (int city = first; city < end; ++city) balance<kSide>(city);
    co_yield (end - first) * work_for_side();
  }
}

Task Ascent::balance_fleet_and_cuts() {
  for (int city = 0; city < formulation_->cities(); ++city) {
    measure_flows(city);
    if (city % kCitiesAtOnce == 0) co_yield work_for_side() * kCitiesAtOnce;
  }
  balance_fleet();
  for (int number = 0; number < std::ssize(borders_); ++number) {
    co_yield duals_->cuts[number].commodity == kAll ? balance_cut(number)
                                                    : balance_commodity_cut(number);
  }
}

Work Ascent::work_for_side() const {
  const Work arcs = graph_->size() / formulation_->cities();
  return (arcs + (formulation_->by_time() ? 24 : 12)) * duals_->commodities *
         (2 + duals_->levels / 4);
}

// Only the leaving side has momentum, and it comes last. Its step is then one up the gradient of a
// function whose other duals are at their best, which is what Nesterov's method needs.
Task Ascent::sweep(float temperature, bool with_cuts) {
  temperature_ = temperature;
  steepness_ = kBitsOfDoubling / temperature;
  streak_ = std::exchange(progress_, 0) < 0 ? 0 : streak_ + 1;
  momentum_ = std::min(kMostMomentum, streak_ / (streak_ + 3));
  for (Task task = balance_cities<kEntering>(); !task.done();) co_yield task.step();
  if (with_cuts) {
    for (Task task = balance_fleet_and_cuts(); !task.done();) co_yield task.step();
  }
  for (Task task = balance_cities<kLeaving>(); !task.done();) co_yield task.step();
}

}  // namespace lexitour::bounds::flow
