#include "bounds/ng_routes/lbfgs.hpp"

#include <cmath>
#include <deque>
#include <numeric>
#include <ranges>
#include <utility>

namespace lexitour::bounds::ng_routes {
namespace {

constexpr std::size_t kMemory = 20;
constexpr double kLeastSquaredGradient = 1e-3;

double dot(const Vector& one, const Vector& other) {
  return std::inner_product(one.begin(), one.end(), other.begin(), 0.0);
}

Vector plus(Vector one, double times, const Vector& other) {
  for (std::size_t at = 0; at < one.size(); ++at) one[at] += times * other[at];
  return one;
}

struct Step {
  Vector move;
  Vector change;  // of the gradient
  double curvature;
};

// The gradient times the estimate of the inverse Hessian.
Vector scaled(Vector gradient, const std::deque<Step>& steps) {
  Vector shares;
  for (const Step& step : std::views::reverse(steps)) {
    shares.push_back(dot(step.move, gradient) / step.curvature);
    gradient = plus(std::move(gradient), -shares.back(), step.change);
  }
  const double scale = steps.empty()
                           ? 1 / (1 + std::sqrt(dot(gradient, gradient)))
                           : steps.back().curvature / dot(steps.back().change, steps.back().change);
  for (double& entry : gradient) entry *= scale;
  for (const Step& step : steps) {
    const double share = shares.back() - dot(step.change, gradient) / step.curvature;
    gradient = plus(std::move(gradient), share, step.move);
    shares.pop_back();
  }
  return gradient;
}

}  // namespace

Task minimise(Smooth function, int evaluations, Work work_for_each, Vector* point) {
  Vector gradient(point->size());
  Vector next_gradient = gradient;
  double value = function(*point, gradient);
  std::deque<Step> steps;
  double length = 1;
  for (; evaluations > 0 && dot(gradient, gradient) > kLeastSquaredGradient; --evaluations) {
    Vector next = plus(*point, -length, scaled(gradient, steps));
    const double next_value = function(next, next_gradient);
    co_yield work_for_each + 8 * std::ssize(steps) * std::ssize(gradient);
    if (!std::isfinite(next_value) || next_value >= value) {
      length /= 3;
      continue;
    }
    Step step{plus(next, -1, *point), plus(next_gradient, -1, gradient), 0};
    step.curvature = dot(step.move, step.change);
    if (step.curvature > 0) steps.push_back(std::move(step));
    if (steps.size() > kMemory) steps.pop_front();
    *point = std::move(next);
    gradient = next_gradient;
    value = next_value;
    length = 1;
  }
  if (length < 1) function(*point, gradient);
}

}  // namespace lexitour::bounds::ng_routes
