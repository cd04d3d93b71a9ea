#include "lp/pricer.hpp"

#include "model/require.hpp"

namespace lexitour::lp {

Work Pricer::advance(Work budget) {
  Work work = 0;
  while (work < budget && !task_.done()) work += task_.step();
  return work;
}

// The sweeps take turns in direction, from backwards, and each is the guide of the next.
Task Pricer::sweep(int count, Cost threshold, int beam) {
  listing_.reset();
  sweeps_.clear();
  sweeps_.reserve(count);
  complete_ = true;
  for (int turn = 0; turn < count && complete_; ++turn) {
    const bool first = turn == 0;
    Sweep& sweep = sweeps_.emplace_back(
        network_, Sweep::Settings{turn % 2 == 1, first ? near_ : neighbours_,
                                  first ? nullptr : &sweeps_.back(), threshold, first ? 0 : beam});
    for (Task task = sweep.run(); !task.done();) co_yield task.step();
    complete_ = sweep.is_complete();
  }
}

Task Pricer::search(int beam) {
  routes_.clear();
  for (Task task = sweep(2, 0, beam); !task.done();) co_yield task.step();
  for (int layer = 2; layer <= network_.most_stops + 1 && complete_; ++layer) {
    for (const Label& label : sweeps_.back().labels(layer, kDepot)) {
      routes_.push_back(sweeps_.back().route_of(layer, label));
    }
  }
}

Task Pricer::eliminate(Cost gap) {
  gap_ = gap;
  return sweep(3, gap, 0);
}

void Pricer::begin_listing(bool reversible, std::size_t most_walks) {
  require(done() && complete_ && sweeps_.size() == 3, "a listing follows an elimination");
  task_ = listing_.emplace(network_, sweeps_.back(), gap_, reversible).run(most_walks);
}

}  // namespace lexitour::lp
