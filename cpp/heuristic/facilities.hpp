// Facilities in the annealing. Moves see one table, in which each leg has its cheapest facility
// once each has a surcharge for being scarce. A good plan then gets the facilities of least total
// by an assignment, whose duals are the next surcharges.
#pragma once

#include <optional>
#include <vector>

#include "model/incumbent.hpp"

namespace lexitour::heuristic {

class Facilities {
 public:
  explicit Facilities(const Instance& instance);

  [[nodiscard]] bool in_use() const { return instance_->facilities() > 0; }
  // It stays in place.
  [[nodiscard]] const Cost* surcharged_table() const { return cheapest_.data(); }

  // Gives each leg of the routes a facility, at the least total. Returns nothing if none fits.
  std::optional<Plan> assign(const std::vector<std::vector<int>>& routes, Work& work);
  // Moves the surcharges towards those of the last assignment.
  void update_surcharges(Work& work);

 private:
  const Instance* instance_;
  std::vector<Cost> surcharges_;
  std::vector<Cost> last_surcharges_;
  std::vector<Cost> cheapest_;
};

}  // namespace lexitour::heuristic
