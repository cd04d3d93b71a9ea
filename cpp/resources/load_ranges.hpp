// The loads that the plain one of load.hpp does not cover: those with a least, and further kinds.
// A least holds only for a salesman who goes out.
#pragma once

#include <algorithm>
#include <array>
#include <functional>
#include <span>
#include <utility>
#include <vector>

#include "model/measure.hpp"
#include "resources/resource.hpp"

namespace lexitour {

// One kind of load.
struct LoadRange {
  Packing packing;
  std::vector<std::int64_t> leasts;  // by salesman

  void validate(int cities, int salesmen) const;
};

// What several kinds of load have in common, however they are tracked.
class LoadKinds : public ResourceDefaults {
 public:
  static constexpr bool kReadsCosts = false;

  LoadKinds() = default;
  explicit LoadKinds(std::vector<LoadRange> kinds) : kinds_(std::move(kinds)) {}

  [[nodiscard]] bool in_use() const { return !kinds_.empty(); }
  void validate(int cities, int salesmen) const;

  static Properties properties() { return {.reversible = true, .order_free = true}; }
  [[nodiscard]] bool interchangeable(int city, int other) const;
  [[nodiscard]] std::vector<std::int64_t> vehicle_key(int salesman) const;
  [[nodiscard]] std::vector<Packing> packings() const;
  // An excess is counted in typical stops.
  static double unit_penalty(double detour) { return detour; }

 protected:
  [[nodiscard]] const std::vector<LoadRange>& kinds() const { return kinds_; }

 private:
  std::vector<LoadRange> kinds_;
};

// A few kinds, whose sums the moves and the labels carry along.
class LoadRangesResource : public LoadKinds {
 public:
  static constexpr int kMostKinds = 3;
  static constexpr Tracking kTracking = Tracking::kSum;
  static constexpr bool kMayHaveLeasts = true;

  struct Segment {
    std::array<Load, kMostKinds> loads{};

    bool operator==(const Segment&) const = default;
    Segment& operator+=(const Segment& other) {
      for (int kind = 0; kind < kMostKinds; ++kind) loads[kind] += other.loads[kind];
      return *this;
    }
    friend Segment operator+(Segment one, const Segment& other) { return one += other; }
    friend Segment operator-(Segment one) {
      for (Load& load : one.loads) load = -load;
      return one;
    }
  };

  LoadRangesResource() = default;
  LoadRangesResource(std::vector<LoadRange> given, const std::vector<bool>& must_go_out);

  [[nodiscard]] Segment at_stop(int city) const { return demands_[city]; }
  [[nodiscard]] bool fits(int salesman, const Segment& sum) const {
    return std::ranges::equal(sum.loads, limits_[salesman].most.loads, std::less_equal());
  }
  [[nodiscard]] double excess(int salesman, const Segment& sum) const {
    const Segment& most = limits_[salesman].most;
    double excess = 0;
    for (int kind = 0; kind < kMostKinds; ++kind) {
      excess += in_stops(kind, std::max(Load(0), sum.loads[kind] - most.loads[kind]));
    }
    return excess;
  }
  [[nodiscard]] bool has_leasts() const { return has_leasts_; }
  // One who may stay home can also mend a shortfall by giving up all that he has.
  [[nodiscard]] double shortfall(int salesman, const Segment& sum, bool goes_out) const {
    const Limits& own = limits_[salesman];
    if (!has_leasts_ || !(goes_out || own.must_go_out)) return 0;
    double lacking = 0;
    double held = kLeastHeld;
    for (int kind = 0; kind < kMostKinds; ++kind) {
      lacking += in_stops(kind, std::max(Load(0), own.least.loads[kind] - sum.loads[kind]));
      held = std::max(held, in_stops(kind, sum.loads[kind]));
    }
    return own.must_go_out ? lacking : std::min(lacking, held);
  }

  static Segment at_start(int /*salesman*/) { return {}; }
  static Segment at_end(int /*salesman*/) { return {}; }
  [[nodiscard]] Segment append(Segment head, const Leg& leg) const {
    return head + at_stop(leg.to);
  }
  [[nodiscard]] Segment prepend(const Leg& leg, Segment tail) const {
    return at_stop(leg.from) + tail;
  }
  [[nodiscard]] double excess(Segment head, const Leg& leg, Segment tail) const {
    return excess(leg.salesman, head + tail);
  }
  [[nodiscard]] bool dominates(int salesman, const Segment& one, const Segment& other) const {
    const Limits& limits = limits_[salesman];
    for (int kind = 0; kind < kMostKinds; ++kind) {
      const Load own = one.loads[kind];
      if (own > other.loads[kind] && limits.most.loads[kind] < Load(kUnbounded)) return false;
      if (own < other.loads[kind] && own < limits.least.loads[kind]) return false;
    }
    return true;
  }
  static Segment best_of(Segment one, const Segment& other) {
    for (int kind = 0; kind < kMostKinds; ++kind) {
      one.loads[kind] = std::min(one.loads[kind], other.loads[kind]);
    }
    return one;
  }

 private:
  static constexpr double kLeastHeld = 0.1;  // in stops, for a route whose demands are all 0

  struct Limits {
    Segment least;
    Segment most;
    bool must_go_out = false;
  };

  [[nodiscard]] double in_stops(int kind, Load load) const {
    return stops_in_unit_[kind] * static_cast<double>(load.units());
  }

  std::vector<Segment> demands_;
  std::vector<Limits> limits_;
  std::array<double, kMostKinds> stops_in_unit_{};
  bool has_leasts_ = false;
};

// Any number of further kinds. Segments would be too large, so each route is judged whole.
class FurtherLoadsResource : public LoadKinds {
 public:
  static constexpr bool kJudgesSets = true;

  struct Segment {};

  using LoadKinds::LoadKinds;

  static Segment at_start(int /*salesman*/) { return {}; }
  static Segment at_end(int /*salesman*/) { return {}; }
  static Segment append(Segment /*head*/, const Leg& /*leg*/) { return {}; }
  static Segment prepend(const Leg& /*leg*/, Segment /*tail*/) { return {}; }
  static double excess(Segment /*head*/, const Leg& /*leg*/, Segment /*tail*/) { return 0; }
  static bool dominates(int /*salesman*/, Segment /*one*/, Segment /*other*/) { return true; }
  static Segment best_of(Segment /*one*/, Segment /*other*/) { return {}; }

  static bool is_relaxed() { return true; }
  [[nodiscard]] double excess_of_route(int salesman, std::span<const int> stops) const;

 private:
  [[nodiscard]] std::vector<double> mean_sizes() const;

  std::vector<double> mean_sizes_ = mean_sizes();
};

}  // namespace lexitour
