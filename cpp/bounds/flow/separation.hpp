// Finds rounded capacity cuts (Laporte and Nobert 1983) that the flows break. Among them are the
// subtour cuts. bounds/fewest_vehicles.hpp says why they are valid. A set that needs no vehicle,
// because all its cities may be skipped, still has one route or one skipped city.
//
// With several commodities it also finds subtour cuts on each of them. Otherwise half a vehicle
// could serve a cluster in full by going round it twice.
#pragma once

#include "bounds/flow/ascent.hpp"
#include "model/random.hpp"

namespace lexitour::bounds::flow {

// Drops the cuts whose dual is 0, and adds new ones of up to `most_cities` each.
Task renew_cuts(const Formulation* formulation, const SparseGraph* graph, const Ascent* ascent,
                int most_cities, Random* random, std::vector<Cut>* cuts);

}  // namespace lexitour::bounds::flow
