// A Lagrangian bound for costs by leg, in which each salesman takes his cheapest ng-route. The
// ng-sets grow where those walks have cycles (Roberti and Mingozzi 2014, "Dynamic ng-path
// relaxation for the delivery man problem").
//
// Why it is valid: a plan makes each stop once, so its cost is the sum of the stops' multipliers
// plus the costs of its routes less the multipliers of their stops. No route costs less than the
// cheapest ng-route with a number of stops in its salesman's range. Limits along a route are
// relaxed.
#pragma once

#include "model/instance.hpp"
#include "model/neighbours.hpp"
#include "model/task.hpp"

namespace lexitour::bounds::ng_routes {

bool suits(const Instance& instance);

// Raises `bound` now and then, and ends once it has stopped rising.
Task raise_bound(const Instance* instance, Neighbours* neighbours, Cost* bound);

}  // namespace lexitour::bounds::ng_routes
