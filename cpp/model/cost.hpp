// The figures that all engines count in.
#pragma once

#include <cstdint>
#include <limits>

namespace lexitour {

using Cost = std::int64_t;

// Effort, counted rather than timed so that runs repeat. One unit is a nanosecond or two.
using Work = std::int64_t;

inline constexpr int kDepot = 0;
inline constexpr int kOpen = -1;  // in place of the base at which a route starts or ends
inline constexpr Cost kForbidden = std::numeric_limits<Cost>::max();
inline constexpr Cost kUnbounded = Cost{1} << 62;

// No plan's legs sum to more than this in magnitude, which leaves headroom for duals.
inline constexpr Cost kLargestSum = Cost{1} << 59;

// Rounds up. `parts` must be positive.
inline Cost divided_up(Cost sum, Cost parts) { return sum / parts + (sum % parts > 0 ? 1 : 0); }

}  // namespace lexitour
