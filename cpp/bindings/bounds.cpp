// Each bound that needs no search, alone, so that tests can hold it to the optimum. In a solve a
// good plan would hide a false bound. Nothing else uses these.
#include <nanobind/nanobind.h>
#include <nanobind/stl/optional.h>

#include <optional>

#include "bounds/flow/flow_bound.hpp"
#include "bounds/ng_routes/ng_bound.hpp"
#include "bounds/radial_bound.hpp"
#include "bounds/tree_bound.hpp"
#include "solver/engines.hpp"

namespace lexitour {
namespace {

using solver::Engines;

// Runs a task that raises a bound. There is none if it has not raised it.
template <class Start>
std::optional<Cost> bound_after(const Engines& engines, Work most_work, Start start) {
  const bounds::CheapestLegs legs(engines.instance());
  Neighbours neighbours(engines.instance());
  Cost bound = -kUnbounded;
  for (Task task = start(&legs, &neighbours, &bound); !task.done() && most_work > 0;) {
    most_work -= task.step();
  }
  return bound > -kUnbounded ? std::optional(bound) : std::nullopt;
}

std::optional<Cost> radial_bound(const Engines& engines, bool may_seek_paths) {
  if (!bounds::radial_bound_suits(engines.instance())) return std::nullopt;
  return bound_after(engines, kUnbounded, [&](auto* legs, auto* /*neighbours*/, Cost* bound) {
    return bounds::raise_radial_bound(legs, may_seek_paths, bound);
  });
}

std::optional<Cost> tree_bound(const Engines& engines) {
  if (!bounds::TreeBound::suits(engines.instance(), false)) return std::nullopt;
  const bounds::CheapestLegs legs(engines.instance());
  Neighbours neighbours(engines.instance());
  bounds::TreeBound tree(legs, neighbours, false);
  while (!tree.complete()) tree.step();
  return tree.bound();
}

std::optional<Cost> flow_bound(const Engines& engines, int commodities, int levels, bool by_time,
                               Work work) {
  require(commodities > 0 && 2 <= levels && levels <= bounds::flow::kMostLevels, "bad resolution");
  if (!bounds::flow::suits(engines.instance())) return std::nullopt;
  if (by_time && !bounds::flow::can_follow_time(engines.instance())) return std::nullopt;
  return bound_after(engines, work, [&](auto* legs, auto* neighbours, Cost* bound) {
    return bounds::flow::raise_bound(legs, neighbours, {commodities, levels, by_time}, bound);
  });
}

std::optional<Cost> ng_route_bound(const Engines& engines, Work work) {
  if (!bounds::ng_routes::suits(engines.instance())) return std::nullopt;
  return bound_after(engines, work, [&](auto* /*legs*/, auto* neighbours, Cost* bound) {
    return bounds::ng_routes::raise_bound(&engines.instance(), neighbours, bound);
  });
}

}  // namespace
}  // namespace lexitour

void bind_bounds(nanobind::module_& module) {
  module.def("radial_bound", &lexitour::radial_bound);
  module.def("tree_bound", &lexitour::tree_bound);
  module.def("flow_bound", &lexitour::flow_bound);
  module.def("ng_route_bound", &lexitour::ng_route_bound);
}
