// Makes routes feasible by leaving out stops. Routes that are nearly a plan give a good partial
// one.
#pragma once

#include <vector>

#include "model/instance.hpp"

namespace lexitour::heuristic {

// Leasts are not kept. Not for costs by facility.
std::vector<int> trimmed(const Instance& instance, int salesman, const std::vector<int>& route);

}  // namespace lexitour::heuristic
