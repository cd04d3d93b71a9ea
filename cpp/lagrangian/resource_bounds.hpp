// For the resources that depend on order: the best head and the best tail that any walk of one
// vehicle type can have at each city of each layer.
//
// Why it is valid: each of these segments dominates that of every route through the same place. So
// if a head, an arc and a tail break a rule, every route with that arc does.
#pragma once

#include <optional>
#include <vector>

#include "lagrangian/active_arcs.hpp"

namespace lexitour::lagrangian {

class ResourceBounds {
 public:
  using Segments = Resources::Segments<OrderDependent>;

  static bool apply_to(const Instance& instance, const VehicleType& type) {
    return type.salesman != instance.dummy && instance.rules.resources.in_use<OrderDependent>();
  }

  ResourceBounds(const Graph& graph, const VehicleType& type, const ActiveArcs& active_arcs,
                 Work& work);

  // Whether a route with this head may go on by a leg, which is the one of that number in it.
  [[nodiscard]] bool can_complete(const Segments& head, int number, const Leg& leg) const {
    const auto& tail = tails_[at(number + 1, leg.to)];
    return tail && resources_->is_feasible(head, leg, *tail);
  }
  // Removes the arcs that lie on no feasible walk.
  void fix_arcs(ActiveArcs& active_arcs, Work& work) const;

 private:
  [[nodiscard]] int at(int stop, int city) const { return stop * graph_->cities + city; }
  [[nodiscard]] bool is_feasible(int number, const Leg& leg) const;
  void take_in(std::optional<Segments>& best, const Segments& segments) const;
  template <class Action>
  void for_each_arc(const ActiveArcs& active_arcs, int number, Work& work, Action action) const;

  const Graph* graph_;
  const VehicleType* type_;
  const Resources* resources_;
  std::vector<std::optional<Segments>> heads_;
  std::vector<std::optional<Segments>> tails_;
};

}  // namespace lexitour::lagrangian
