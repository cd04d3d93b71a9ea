// The savings method (Clarke and Wright, 1964) in its sequential form (Mole and Jameson, 1976, "A
// sequential route-building algorithm employing a generalised savings criterion"), on neighbour
// lists. Each route starts at the farthest city that is left, and takes in the neighbour that saves
// most until it is full.
//
// Room that is left in a far route costs a share of a long trip, and local moves hardly ever bring
// it home. The parallel form leaves much such room, and this one next to none.
#pragma once

#include "model/incumbent.hpp"
#include "model/neighbours.hpp"
#include "model/task.hpp"

namespace lexitour::heuristic {

// Offers its routes, which are no plan if cities are left over or a least is missed. The neighbours
// must be complete. There must be no facilities, no costs by leg, and no rule that depends on
// order.
Task offer_savings_plan(const Instance* instance, const Neighbours* neighbours,
                        Incumbent* incumbent);

}  // namespace lexitour::heuristic
