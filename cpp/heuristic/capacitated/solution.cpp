#include "heuristic/capacitated/solution.hpp"

#include <utility>

namespace lexitour::heuristic::capacitated {

void Route::measure(const Problem& problem) {
  Load loads;
  std::int64_t legs = 0;
  for (int rank = 0, last = stops(); rank <= last; ++rank) {
    legs += visits[rank].leg = problem.leg(visits[rank].city, visits[rank + 1].city);
    loads += problem.load_at(visits[rank].city);
  }
  load = loads;
  length = legs;
}

void Route::insert(const Problem& problem, int city, int after) {
  const Length in = problem.legs_to(city)[visits[after].city];
  const Length out = problem.legs_from(city)[visits[after + 1].city];
  length += in + out - std::exchange(visits[after].leg, in);
  load += problem.load_at(city);
  visits.insert(visits.begin() + after + 1, {city, out});
}

Solution::Solution(const Problem& problem)
    : problem_(&problem),
      routes_(problem.salesmen()),
      stops_(problem.cities()),
      drafts_(problem.salesmen()),
      has_draft_(problem.salesmen()) {}

void Solution::set_routes(const Routes& routes) {
  for (int salesman = 0; salesman < problem_->salesmen(); ++salesman) {
    Route& route = begin_draft(salesman);
    route.visits.resize(1);
    for (const int city : routes[salesman]) route.visits.push_back({city});
    route.visits.emplace_back();
    route.measure(*problem_);
  }
  Work work = 0;
  keep_drafts(work);
}

void Solution::copy_routes(Routes& routes, Work& work) const {
  work += 2 * problem_->cities() + 4 * problem_->salesmen();
  routes.resize(routes_.size());
  for (int salesman = 0; salesman < problem_->salesmen(); ++salesman) {
    const Route& route = routes_[salesman];
    routes[salesman].resize(route.stops());
    std::ranges::transform(std::span(route.visits).subspan(1, route.stops()),
                           routes[salesman].begin(), &Route::Visit::city);
  }
}

void Solution::keep_drafts(Work& work) {
  const LoadLimit limit = problem_->vehicle().limit;
  const auto overloads = [&](const Route& own) { return limit.fits(own.load) ? 0 : 1; };
  for (const int salesman : drafted_) {
    Route& route = routes_[salesman];
    length_ += drafts_[salesman].length - route.length;
    overloaded_ += overloads(drafts_[salesman]) - overloads(route);
    std::swap(route, drafts_[salesman]);
    Load load;
    for (int rank = 1; rank <= route.stops(); ++rank) {
      const int city = route.visits[rank].city;
      stops_[city] = {salesman, rank, load += problem_->load_at(city)};
    }
    if (route.stops() == 0 && idle_ == kNoSalesman) idle_ = salesman;
    work += 20 + 2 * route.stops();
  }
  drop_drafts();
  if (idle_ == kNoSalesman || routes_[idle_].stops() == 0) return;
  const auto idle = std::ranges::find(routes_, 0, &Route::stops);
  idle_ = idle == routes_.end() ? kNoSalesman : static_cast<int>(idle - routes_.begin());
}

}  // namespace lexitour::heuristic::capacitated
