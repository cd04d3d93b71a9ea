#include "exact/elimination.hpp"

#include <vector>

#include "exact/ways_home.hpp"

namespace lexitour::exact {
namespace {

// Refills each row of letters with those that `judge`, a step of WaysHome, gives a finite value.
template <class Ending, class Judge>
void keep_letters(const Graph& graph, Alphabet& alphabet, const Crew& crew, Ending ending,
                  Judge judge, Work& work) {
  BitRows kept((crew.most + 1) * graph.cities, graph.words);
  WaysHome().fill(graph, alphabet, crew, crew.most, ending,
                  [&](int leg, int from, int to, Value onward) {
                    const Value value = judge(leg, from, to, onward);
                    add_if(is_finite(value), kept[leg * graph.cities + from], to);
                    work += 12;
                    return value;
                  });
  for (int leg = 0; leg <= crew.most; ++leg) {
    for_each(alphabet.tails(crew.first_layer + leg), [&](int from) {
      intersect(alphabet.heads(crew.first_layer + leg, from), kept[leg * graph.cities + from]);
      work += 40;
    });
  }
}

// `spare` has, for each crew and cell, the most that the leg may be worth in any layer.
void drop_dear_options(const Graph& graph, const Tariff& tariff, const std::vector<Value>& spare,
                       Alphabet& alphabet) {
  for (int from = 0; from < graph.cities; ++from) {
    for_each(alphabet.successors(from), [&](int to) {
      const int cell = graph.cell(from, to);
      for (std::size_t at = 0; at < tariff.options(0, cell).size(); ++at) {
        bool fits = false;
        for (int crew = 0; crew < std::ssize(graph.crews); ++crew) {
          fits |= tariff.leg_with(crew, cell, tariff.options(crew, cell)[at]) <=
                  spare[crew * graph.sheet_size() + cell];
        }
        if (!fits) alphabet.drop_facility(tariff.options(0, cell)[at].facility, from, to);
      }
    });
  }
}

template <class Amount>
void drop_letters_past(Cost limit, const Graph& graph, const Crew& crew, Amount amount,
                       Alphabet& alphabet, Work& work) {
  if (limit >= kUnbounded) return;
  limit = std::min(limit, kLargestSum);
  std::vector<Cost> arrivals(static_cast<std::size_t>(crew.most + 2) * graph.cities, kNoWay);
  arrivals[kDepot] = 0;
  for (int leg = 0; leg <= crew.most; ++leg) {
    for_each(alphabet.tails(crew.first_layer + leg), [&](int from) {
      for_each(alphabet.heads(crew.first_layer + leg, from), [&](int to) {
        Cost& least = arrivals[(leg + 1) * graph.cities + to];
        least = std::min(least, arrivals[leg * graph.cities + from] + amount(leg, from, to));
        work += 4 + 4 * Work{graph.instance->facilities()};
      });
    });
  }
  const auto judge = [&](int leg, int from, int to, Cost onward) {
    const Cost sum = amount(leg, from, to) + onward;
    return arrivals[leg * graph.cities + from] + sum <= limit ? sum : kNoWay;
  };
  keep_letters(graph, alphabet, crew, [](int) { return Cost{0}; }, judge, work);
}

}  // namespace

void drop_dear_letters(const Graph& graph, const Relaxation& relaxation, Cost trial,
                       Alphabet& alphabet, Work& work) {
  const Tariff& tariff = relaxation.tariff();
  const Value allowance = tariff.allowance(trial) - tariff.constant();
  const std::vector<Value> others = relaxation.lengths().others();
  const bool by_facility = graph.instance->facilities() > 0;
  std::vector<Value> spare(by_facility ? graph.crews.size() * graph.sheet_size() : 0, -kNoWay);
  for (int crew = 0; crew < std::ssize(graph.crews); ++crew) {
    const Crew& shape = graph.crews[crew];
    const auto ending = [&](int stops) {
      return others[shape.first_layer + stops] + tariff.fixed_part(crew, stops);
    };
    const auto judge = [&](int leg, int from, int to, Value onward) {
      const int cell = graph.cell(from, to);
      const Value value = tariff.leg(graph.sheet_of(shape, leg), cell);
      onward -= tariff.visit(from);
      const Value most = allowance - relaxation.arrival(shape, leg, from, to) - onward;
      if (by_facility) {
        Value& known = spare[crew * graph.sheet_size() + cell];
        known = std::max(known, most);
      }
      return value <= most ? value + onward : kNoWay;
    };
    keep_letters(graph, alphabet, shape, ending, judge, work);
  }
  if (by_facility) drop_dear_options(graph, tariff, spare, alphabet);
}

void drop_letters_past_limits(const Graph& graph, Cost trial, Alphabet& alphabet, Work& work) {
  const Instance& instance = *graph.instance;
  for (const Crew& crew : graph.crews) {
    const auto fare = [&](int leg, int from, int to) {
      return least_fare(instance, alphabet, crew, leg, from, to);
    };
    const auto demand = [&](int, int, int to) { return instance.rules.demand(to); };
    drop_letters_past(instance.cap(crew.salesman, trial), graph, crew, fare, alphabet, work);
    drop_letters_past(instance.rules.terms[crew.salesman].capacity, graph, crew, demand, alphabet,
                      work);
  }
}

}  // namespace lexitour::exact
