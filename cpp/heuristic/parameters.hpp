// The settings of the annealing that depend on the shape of the problem.
#pragma once

#include <cstdint>
#include <limits>

#include "model/instance.hpp"

namespace lexitour::heuristic {

// Which substrings two routes try to swap: those with equal counts, or any that end near each
// other.
enum class CrossExchanges : std::uint8_t { kNone, kEven, kNearby };

struct Parameters {
  static Parameters suited_to(const Instance& instance);
  // The moves of the capacitated search need no settings, so these are for the cooling alone.
  static Parameters for_capacitated();

  CrossExchanges cross_exchanges = CrossExchanges::kNone;
  bool recombines = true;         // the plans of mild cycles, which follow each long one
  bool keeps_counts = false;      // in every move, rather than break them at a penalty
  bool dissolves_routes = false;  // now and then in a ruin, where it pays to do with fewer
  // Of the long and of the mild cycles in which, once there is a plan, no move breaks a rule.
  double share_hard_in_long = 0;
  double share_hard_in_mild = 0;
  bool gives_up_early = false;        // a recreation that has lost, where few moves win
  int longest_string = 10;            // that a ruin takes
  double further_strings = 0;         // added to the mean number that a ruin takes
  double share_one_a_route = 0.5;     // of ruins that take at most one string from a route
  int neighbours_tried = 5;           // by a stop on its way back
  double edge_exchange_share = 1.25;  // of work, for each unit on ruin and recreate
  double heat = 1;                    // the factor of all temperatures
  double heat_without_plan = 1;       // in its place, in a cycle that starts without a plan
  double first_temperature = 1.8;     // in detours, for a cycle with a million units of work a city
  double highest_temperature = 3;     // in detours, however long the cycle
  double last_temperature = 0.04;     // in detours, before the quench
  double share_of_quench = 0.25;  // at the end of a cycle, where the temperature falls much faster
  double share_of_reheating = 0.85;  // of the work beyond what a long cycle needs to settle
  double last_cycle_factor = 4;      // a cycle is the last if less than so many of it would fit
  // Of a mild cycle: a further factor of its temperature, and its least work for each city.
  double mild_heat = 1;
  double shortest_mild_cycle = 30'000;
  double longest_cycle = std::numeric_limits<double>::infinity();  // in work
};

}  // namespace lexitour::heuristic
