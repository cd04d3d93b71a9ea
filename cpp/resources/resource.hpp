// A resource is a rule that each route keeps or breaks by itself, such as a limit on its load.
//
// A segment sums up the head of a route, from its start to some stop, or its tail, from some stop
// to its end. Moves join a head and a tail to price a route in constant time (Vidal, Crainic,
// Gendreau and Prins, 2014, "A unified solution framework for multi-attribute vehicle routing
// problems"). Labels extend segments and compare them (Irnich and Desaulniers, 2005, "Shortest path
// problems with resource constraints").
#pragma once

#include <concepts>
#include <cstdint>
#include <numeric>
#include <span>
#include <vector>

#include "model/cost.hpp"

namespace lexitour {

// City 0 stands for the salesman's start or end, so a leg from 0 to 0 is that of one who stays
// home. The cost includes the service at `to`.
struct Leg {
  int salesman;
  int from;
  int to;
  Cost cost;
};

// The shortcuts that a proof may take. Each is off unless every resource in use grants it.
struct Properties {
  // A route keeps the rule exactly when its reverse does.
  bool reversible = false;
  // Of two heads with the same stops and the same last one, the cheaper keeps the rule with every
  // tail that the dearer does.
  bool order_free = false;
};

// A bin packing that every plan satisfies: the sizes of a route's stops fit its salesman's room.
// Cuts and first plans use it without knowing what is packed.
struct Packing {
  std::vector<std::int64_t> sizes;  // by city
  std::vector<std::int64_t> rooms;  // by salesman; kUnbounded for no limit

  // Of a stop, or 1 if all sizes are 0.
  [[nodiscard]] double mean_size() const {
    const std::int64_t sum = std::reduce(sizes.begin(), sizes.end());
    return sum > 0 ? static_cast<double>(sum) / static_cast<double>(sizes.size() - 1) : 1;
  }
};

// One figure that a route uses up leg by leg, and that must lie in a window at each stop. Below the
// window it is raised, as one waits for an opening time. It starts at the depot's least, and must
// end within the depot's most. Every valid route keeps it, and pricing sorts its labels by it.
struct Consumption {
  std::vector<Cost> by_leg;
  std::vector<Cost> least;  // by city
  std::vector<Cost> most;   // by city

  // For a sum with one limit.
  template <class Amount>
  static Consumption up_to(Cost limit, int cities, std::span<const Leg> legs, Amount amount_of) {
    Consumption sum{{}, std::vector<Cost>(cities), std::vector<Cost>(cities, limit)};
    sum.by_leg.reserve(legs.size());
    for (const Leg& leg : legs) sum.by_leg.push_back(amount_of(leg));
    return sum;
  }
};

// How the heuristic follows a resource while it changes a route.
enum class Tracking : std::uint8_t {
  kCost,      // it limits the route's cost, which the heuristic knows anyway
  kSum,       // it is a sum over the stops, in any order
  kSegments,  // it needs a head and a tail at each stop
};

// What a resource promises unless it says otherwise: nothing.
struct ResourceDefaults {
  static constexpr Tracking kTracking = Tracking::kSegments;
  static constexpr bool kReadsCosts = true;  // if not, the heuristic leaves Leg::cost at 0
  // A sum may also have to reach a least, which only a whole route shows. Such a resource has
  // `has_leasts` and `shortfall`, as in load_ranges.hpp. Its `excess` and `best_of` ignore the
  // least, but `dominates` heeds it.
  static constexpr bool kMayHaveLeasts = false;
  // Only the set of a route's stops matters, and `excess_of_route` judges that in full.
  static constexpr bool kJudgesSets = false;

  static Properties properties() { return {}; }
  // Whether the two cities can swap places in every plan.
  static bool interchangeable(int /*city*/, int /*other*/) { return false; }
  // Salesmen with equal keys can swap routes. Any ordered type serves.
  static int vehicle_key(int salesman) { return salesman; }
  static std::vector<Packing> packings() { return {}; }
  static std::vector<Consumption> consumptions(int /*salesman*/, int /*cities*/,
                                               std::span<const Leg> /*legs*/) {
    return {};
  }
  // Whether a route that keeps those keeps the rule, so that pricing needs no segments for it.
  static bool consumptions_suffice() { return false; }
  // The penalty for one unit of excess that is about as bad as a typical detour.
  static double unit_penalty(double /*detour*/) { return 1; }
  // How badly two stops go together, in typical legs. Moves try those first that go well.
  static double remoteness(int /*city*/, int /*other*/) { return 0; }

  // Segments may relax a rule that they cannot hold, as long as they lose no valid route. A route
  // that passes them is then judged whole.
  static bool is_relaxed() { return false; }
  static double excess_of_route(int /*salesman*/, std::span<const int> /*stops*/) { return 0; }
};

// Heads and tails have one type. In both, a segment that dominates another keeps the rule with
// whatever the other keeps it with, and still dominates it after both are extended alike. A cheaper
// leg never gives a worse segment.
template <class R>
concept Resource = requires(const R resource, const R::Segment segment, Leg leg, int number) {
  { resource.in_use() } -> std::same_as<bool>;
  // Throws std::invalid_argument unless its lists fit so many cities and salesmen.
  resource.validate(number, number);

  // A salesman's head before his first stop, and his tail after his last.
  { resource.at_start(number) } -> std::same_as<typename R::Segment>;
  { resource.at_end(number) } -> std::same_as<typename R::Segment>;
  // The head that goes on to stop at `leg.to`, and the tail that first stops at `leg.from`.
  { resource.append(segment, leg) } -> std::same_as<typename R::Segment>;
  { resource.prepend(leg, segment) } -> std::same_as<typename R::Segment>;
  // How far the route of this head, leg and tail breaks the rule. It is 0 if the route keeps it.
  { resource.excess(segment, leg, segment) } -> std::same_as<double>;

  { resource.dominates(number, segment, segment) } -> std::same_as<bool>;  // for a salesman
  // A segment that dominates both.
  { resource.best_of(segment, segment) } -> std::same_as<typename R::Segment>;
};

}  // namespace lexitour
