// Minimises a smooth convex function by the limited-memory BFGS method (Liu and Nocedal 1989).
#pragma once

#include <functional>
#include <vector>

#include "model/task.hpp"

namespace lexitour::bounds::ng_routes {

using Vector = std::vector<double>;
// Returns the value at a point, and writes the gradient. A value that is not finite is avoided.
using Smooth = std::function<double(const Vector& point, Vector& gradient)>;

// Moves the point for at most so many evaluations. The last of them is at the point it ends on.
Task minimise(Smooth function, int evaluations, Work work_for_each, Vector* point);

}  // namespace lexitour::bounds::ng_routes
