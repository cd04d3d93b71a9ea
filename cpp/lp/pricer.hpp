// What the LP asks of one network at one set of prices. Each job is begun, and then advanced until
// it is done, so that Python can look at the clock in between.
#pragma once

#include <optional>
#include <utility>
#include <vector>

#include "lp/listing.hpp"

namespace lexitour::lp {

class Pricer {
 public:
  // `near` are few neighbours of each city, for a first rough sweep.
  Pricer(Network network, std::vector<CitySet> near, std::vector<CitySet> neighbours)
      : network_(std::move(network)), near_(std::move(near)), neighbours_(std::move(neighbours)) {}
  Pricer(const Pricer&) = delete;
  Pricer& operator=(const Pricer&) = delete;

  // Gives routes whose price is below their rebate. Without a beam, the best of each length is no
  // dearer than any true route.
  void begin_search(int beam) { task_ = search(beam); }
  // Gives the letters of all true routes that exceed their rebate by less than the gap.
  void begin_elimination(Cost gap) { task_ = eliminate(gap); }
  // Gives those routes. It follows a complete elimination.
  void begin_listing(bool reversible, std::size_t most_walks);

  // Returns the work done.
  Work advance(Work budget);
  [[nodiscard]] bool done() const { return task_.done(); }
  // The job was not given up for lack of room.
  [[nodiscard]] bool is_complete() const { return listing_ ? listing_->is_complete() : complete_; }

  [[nodiscard]] const std::vector<Route>& routes() const {
    return listing_ ? listing_->routes() : routes_;
  }
  [[nodiscard]] const std::vector<int>& letters() const { return sweeps_.back().used_letters(); }
  [[nodiscard]] int most_stops() const { return network_.most_stops; }

 private:
  Task search(int beam);
  Task eliminate(Cost gap);
  Task sweep(int count, Cost threshold, int beam);

  Network network_;
  std::vector<CitySet> near_;
  std::vector<CitySet> neighbours_;
  std::vector<Sweep> sweeps_;
  std::optional<Listing> listing_;
  std::vector<Route> routes_;
  Cost gap_ = 0;
  bool complete_ = false;
  Task task_;
};

}  // namespace lexitour::lp
