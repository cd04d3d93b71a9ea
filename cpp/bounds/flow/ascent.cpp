#include "bounds/flow/ascent.hpp"

#include <algorithm>
#include <array>
#include <utility>

namespace lexitour::bounds::flow {
namespace {

constexpr int kCitiesAtOnce = 64;
constexpr float kMostMomentum = 0.98F;

}  // namespace

// The flow on an arc at a block of levels.
inline FloatBlock Ascent::flows_on(int arc, int commodity, const float* one_end,
                                   const float* other_end) const {
  const float slope = steepness_ * arcs_[arc].sharpness;
  const float base =
      kBitsOfOne - slope * (arc_shares_[place(arc, commodity)].cost - arcs_[arc].discount);
  FloatBlock flows;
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
    FloatBlock sums{};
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
      FloatBlock sums{};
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
  FloatBlock shifts{};    // of the stop's variables, weighted by their flows
  FloatBlock progress{};  // the gradient times the move
  for (std::size_t first = 0; first < on_arcs_.size(); first += kBlock) {
    const FloatBlock before = block_at(potentials + first);
    const FloatBlock last = kSide == kLeaving ? block_at(balanced + first) : before;
    FloatBlock target;
    FloatBlock after;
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
