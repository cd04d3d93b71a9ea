#include "exact/layered_proof.hpp"

#include <algorithm>
#include <utility>

namespace lexitour::exact {
namespace {

// In typical regrets. Only the ratios of the weights count, so their size sets how fast they move.
constexpr double kFirstRise = 1.3;
constexpr double kFirstWeight = 6;

double first_rise(const Instance& instance, const Grid& grid) {
  return kFirstRise * static_cast<double>(grid.typical_regret()) /
         (instance.longest() ? instance.travellers() : 1);
}

}  // namespace

LayeredProof::LayeredProof(const Graph& graph, const AssignmentBound& assignment,
                           Incumbent& incumbent, Settings settings)
    : grid_(graph, assignment),
      root_(graph),
      search_(graph, grid_, incumbent, settings),
      ramp_(first_rise(*graph.instance, grid_)),
      bound_(assignment.bound()) {
  for (int city = 1; city < graph.cities; ++city)
    root_.prices.visit(city) = grid_.first_price(city);
  for (int crew = 0; crew < std::ssize(graph.crews); ++crew) {
    root_.prices.weight(crew) = kFirstWeight * std::max(1.0, grid_.units(grid_.typical_regret()));
  }
}

void LayeredProof::step(Cost highest) {
  if (!rooted_) {
    rooted_ = search_.refine_root(root_, work_);
    raise_bound(root_.bound);
  } else if (search_.finished()) {
    search({{root_.bound, {}}}, ramp_.next(bound_, highest, work_));
  } else {
    search_.step(work_);
    if (search_.finished() && !shared_) raise_bound(search_.bound());
  }
}

void LayeredProof::hold(std::vector<Lead> leads, Cost trial) {
  shared_ = true;
  search(std::move(leads), trial);
}

void LayeredProof::search(std::vector<Lead> leads, Cost trial) {
  // The gap must fit the grid, or legs that it caps would all look alike. Only a higher trial
  // value can need that, and then no block is kept.
  while (grid_.units(trial - root_.bound) > static_cast<double>(grid_.largest_leg()) / 4) {
    coarsen(grid_, root_);
  }
  trial_ = trial;
  search_.hold(root_, std::move(leads), trial);
}

Cost LayeredProof::bound() const {
  return search_.finished() || shared_ ? bound_ : std::max(bound_, search_.bound());
}

}  // namespace lexitour::exact
