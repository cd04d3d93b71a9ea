// Decides exactly whether a whole route has a valid timing.
//
// The breaks that a day needs are a run of consecutive ones, so each such run is tried. For one run
// the earliest end is a rising function of the beginning. If the day from one beginning is too
// long, no valid day begins before its end less the longest day. So the beginning moves there,
// until the day fits or some window is missed. Each step passes the opening of a window, so they
// are few.
#pragma once

#include <span>

#include "resources/clock.hpp"

namespace lexitour {

// Returns 0 if it has one, and otherwise about how much time is lacking.
Duration schedule_excess(const Clock& clock, const Shift& shift, std::span<const int> stops);

}  // namespace lexitour
