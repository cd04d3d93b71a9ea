// The list of all resources. The engines know them only through it.
#pragma once

#include "resources/load.hpp"
#include "resources/load_ranges.hpp"
#include "resources/resource_set.hpp"
#include "resources/route_cost.hpp"
#include "resources/time.hpp"

namespace lexitour {

using Resources = ResourceSet<RouteCostResource, LoadResource, LoadRangesResource, TimeResource,
                              FurtherLoadsResource>;

}  // namespace lexitour
