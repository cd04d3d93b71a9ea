// Subset-row cuts (Jepsen, Petersen, Spoorendonk and Pisinger 2008, "Subset-row inequalities
// applied to the vehicle-routing problem with time windows"). A route pays a cut's dual for every
// second visit to its members. The cuts have limited memory (Pecin, Contardo, Desaulniers and Uchoa
// 2017, "New enhancements for the exact solution of the vehicle routing problem with time
// windows"): a first visit is forgotten on any leg outside the cut's memory.
#pragma once

#include <bit>
#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "model/cost.hpp"

namespace lexitour::pricing {

struct SubsetRow {
  std::vector<int> members;
  // Pairs of stops, each as from * cities + to and with its reverse. Without it, the cut remembers
  // all.
  std::optional<std::vector<int>> memory;
  Cost dual = 0;  // never negative
};

// A set of subset-row cuts, by number.
class CutSet {
 public:
  static constexpr int kSize = 128;

  void add(int cut) { (cut < 64 ? low_ : high_) |= std::uint64_t{1} << (cut % 64); }
  [[nodiscard]] CutSet common(CutSet other) const {
    return {low_ & other.low_, high_ & other.high_};
  }
  [[nodiscard]] CutSet without(CutSet other) const {
    return {low_ & ~other.low_, high_ & ~other.high_};
  }
  [[nodiscard]] CutSet toggled(CutSet other) const {
    return {low_ ^ other.low_, high_ ^ other.high_};
  }
  template <class Action>
  void for_each(Action action) const {
    for (auto bits = low_; bits != 0; bits &= bits - 1) action(std::countr_zero(bits));
    for (auto bits = high_; bits != 0; bits &= bits - 1) action(64 + std::countr_zero(bits));
  }
  // Stops once the sum is above `enough`.
  [[nodiscard]] Cost sum(const Cost* duals, Cost enough = kUnbounded) const {
    Cost sum = 0;
    for (auto bits = low_; bits != 0 && sum <= enough; bits &= bits - 1)
      sum += duals[std::countr_zero(bits)];
    for (auto bits = high_; bits != 0 && sum <= enough; bits &= bits - 1)
      sum += duals[64 + std::countr_zero(bits)];
    return sum;
  }

  CutSet() = default;

 private:
  CutSet(std::uint64_t low, std::uint64_t high) : low_(low), high_(high) {}

  std::uint64_t low_ = 0;
  std::uint64_t high_ = 0;
};

// Up to CutSet::kSize cuts, for walks along a route.
class SubsetRows {
 public:
  SubsetRows(std::span<const SubsetRow> cuts, int cities);

  [[nodiscard]] const Cost* duals() const { return duals_.data(); }
  // `half_counted` has the cuts that await their second visit. Returns those that get it at `to`.
  CutSet visit(int from, int to, CutSet& half_counted) const {
    half_counted = half_counted.common(memories_[from * members_.size() + to]);
    const CutSet counted = half_counted.common(members_[to]);
    half_counted = half_counted.toggled(members_[to]);
    return counted;
  }

 private:
  std::vector<CutSet> members_;   // by city
  std::vector<CutSet> memories_;  // by pair of cities
  std::vector<Cost> duals_;       // by cut
};

}  // namespace lexitour::pricing
