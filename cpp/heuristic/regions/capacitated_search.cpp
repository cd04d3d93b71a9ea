#include "heuristic/regions/capacitated_search.hpp"

#include <algorithm>
#include <utility>
#include <vector>

namespace lexitour::heuristic {
namespace {

// A region may be called back at any time, so its overloads are always as rare as late in a cycle.
constexpr double kProgress = 0.9;
constexpr Work kWorkToLoadCity = 500;

}  // namespace

void CapacitatedSearch::take(Region region, const Routes& routes) {
  search_.reset();
  problem_.reset();
  region_ = std::move(region);
  routes_.clear();
  for (const int salesman : region_) routes_.push_back(routes[salesman]);
}

void CapacitatedSearch::load() {
  std::vector<int> origins{kDepot};
  for (const auto& route : routes_) origins.insert(origins.end(), route.begin(), route.end());
  if (origins.size() == 1) return;
  std::ranges::sort(origins);
  for (auto& route : routes_) {
    for (int& city : route) {
      city = static_cast<int>(std::ranges::lower_bound(origins, city) - origins.begin());
    }
  }
  std::vector<double> heats;
  heats.reserve(origins.size());
  for (const int city : origins) {
    heats.push_back(city == kDepot ? 0 : heat_at(*instance_, *neighbours_, city));
  }
  capacitated::Problem& problem = problem_.emplace(
      *instance_, *neighbours_, vehicle_, std::move(origins), static_cast<int>(region_.size()));
  while (!problem.complete()) work_ += problem.step();
  search_.emplace(problem, random_, std::move(heats)).start_from(routes_);
  work_ += kWorkToLoadCity * problem.cities();
}

void CapacitatedSearch::advance(Work budget, double temperature) {
  granted_ += budget;
  if (!search_) load();
  if (!search_) {
    work_ = granted_;
    return;
  }
  while (work_ < granted_) {
    search_->run_batch(temperature, kProgress, work_);
    if (search_->solution().overloaded() == 0) search_->solution().copy_routes(routes_, work_);
  }
}

void CapacitatedSearch::give_back(Routes& routes) const {
  if (!problem_) return;
  for (std::size_t member = 0; member < region_.size(); ++member) {
    std::vector<int>& route = routes[region_[member]] = routes_[member];
    for (int& city : route) city = problem_->origin(city);
  }
}

}  // namespace lexitour::heuristic
