#include "subsets/known_plans.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>
#include <utility>

namespace lexitour::subsets {
namespace {

constexpr int kSubgradientSteps = 120;
constexpr double kStepShrinks = 0.95;
constexpr Work kWorkOfArc = 4;
// Costs and multipliers stay within so many bits, and the sums of a plan far within kLargestSum.
constexpr int kBitsOfFigure = 46;

}  // namespace

Weights weights_for(const Instance& instance, bool counts_travel, Cost charge_factor) {
  const auto bits_of = [](Cost figure) {
    return static_cast<int>(std::bit_width(static_cast<std::uint64_t>(figure)));
  };
  const int bits = bits_of(std::max(instance.dearest, -instance.cheapest)) + bits_of(charge_factor);
  return {counts_travel, charge_factor, std::max(0, bits - kBitsOfFigure)};
}

void KnownPlans::add(const std::vector<Set>& sets, std::vector<Choice> choices) {
  Set skipped = team_->all_stops();
  Cost charges = 0;
  for (int salesman = 0; salesman < team_->salesmen(); ++salesman) {
    charges += team_->graph_of(salesman).charges()[sets[salesman]];
    skipped ^= sets[salesman];
  }
  plans_.push_back({charges + team_->skip_costs[skipped], std::move(choices)});
}

Cost KnownPlans::typical_saving() const {
  std::vector<Cost> savings;
  for (const Entry& plan : plans_) {
    for (const Choice& ways : plan.choices) {
      if (const Cost saving = ways.back().cost - ways.front().cost) savings.push_back(saving);
    }
  }
  std::ranges::sort(savings);
  return savings.empty() ? 1 : savings[savings.size() / 2];
}

// Returns the value of a proposal, and gives the uses of the plan that has it.
Cost KnownPlans::weigh(const Weights& weights, Uses& uses, Work& work) const {
  const auto weight_of = [&](const Arc& arc) { return weights.of_route(arc.cost, arc.uses); };
  Cost least = kNever;
  for (const Entry& plan : plans_) {
    Cost sum = weights.of_charges(plan.charges);
    Uses own;
    for (const Choice& ways : plan.choices) {
      const Arc lightest = std::ranges::min(ways, {}, weight_of);
      sum += weight_of(lightest);
      own = own + lightest.uses;
      work += kWorkOfArc * std::ssize(ways);
    }
    if (sum < least) uses = own;
    least = std::min(least, sum);
  }
  return least - weights.of_route(0, team_->limits);
}

KnownPlans::Proposal KnownPlans::best_weights(Weights weights, double length, Work& work) const {
  Proposal best{weights, -kNever};
  std::array<double, kMostScarceFacilities> point{};
  std::ranges::copy(weights.multipliers, point.begin());
  for (int step = 0; step < kSubgradientSteps; ++step, length *= kStepShrinks) {
    Uses uses;
    if (const Cost value = weigh(weights, uses, work); value > best.value) best = {weights, value};
    std::array<double, kMostScarceFacilities> slope{};
    double norm = 0;
    for (int facility = 0; facility < team_->scarce; ++facility) {
      const int excess = uses.of(facility) - team_->limits.of(facility);
      slope[facility] = point[facility] > 0 ? excess : std::max(0, excess);
      norm += slope[facility] * slope[facility];
    }
    if (norm == 0) break;
    for (int facility = 0; facility < team_->scarce; ++facility) {
      const double moved = point[facility] + length * slope[facility] / std::sqrt(norm);
      point[facility] = std::clamp(moved, 0.0, std::ldexp(1.0, kBitsOfFigure));
      weights.multipliers[facility] = std::llround(point[facility]);
    }
  }
  return best;
}

}  // namespace lexitour::subsets
