// Shrinks a block's alphabet. Call Alphabet::tidy() afterwards.
#pragma once

#include "exact/alphabet.hpp"
#include "exact/relaxation.hpp"

namespace lexitour::exact {

// Drops the letters that no plan below the trial value uses, going by the last evaluation.
// Why it is valid: a plan with a letter has at least the value of the best walks through it.
void drop_dear_letters(const Graph& graph, const Relaxation& relaxation, Cost trial,
                       Alphabet& alphabet, Work& work);

// Drops the letters through which even the cheapest walk costs more than the route may, or the
// lightest is past its capacity.
void drop_letters_past_limits(const Graph& graph, Cost trial, Alphabet& alphabet, Work& work);

// What a leg costs one of the crew, with the cheapest facility that is left for it.
inline Cost least_fare(const Instance& instance, const Alphabet& alphabet, const Crew& crew,
                       int leg, int from, int to) {
  const int table = instance.table_of(crew.salesman, leg);
  if (instance.facilities() == 0) return instance.cost(table, from, to);
  Cost least = kNoWay;
  for (int facility = 0; facility < instance.facilities(); ++facility) {
    if (!has(alphabet.served(facility, from), to)) continue;
    least = std::min(least, instance.cost(table + facility, from, to));
  }
  return least;
}

}  // namespace lexitour::exact
