// A bound from the LP of the load-indexed flow formulation with rounded capacity cuts. It holds
// both the radial bound and the subtour bound, and also sees bases, mixed fleets and windows.
//
// formulation.hpp has the model, ascent.hpp tunes its duals on a sparse graph, and pricing.hpp
// turns them into a bound and says why that is valid. Memory grows in step with the cities.
#pragma once

#include "bounds/flow/formulation.hpp"
#include "model/neighbours.hpp"
#include "model/task.hpp"

namespace lexitour::bounds::flow {

bool suits(const Instance& instance);
// Whether the levels can also stand for the time of day.
bool can_follow_time(const Instance& instance);
// As fine as the size of the problem allows.
Resolution resolution_for(const Instance& instance, bool by_time);

// Raises `bound` now and then, and ends once it has stopped rising.
Task raise_bound(const CheapestLegs* legs, Neighbours* neighbours, Resolution resolution,
                 Cost* bound);

}  // namespace lexitour::bounds::flow
