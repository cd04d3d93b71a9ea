#include "exact/branching.hpp"

#include <algorithm>
#include <functional>

#include "model/require.hpp"

namespace lexitour::exact {
namespace {

// Beside a question on a leg between two stops.
constexpr double kDepotLegWorth = 0.8;
constexpr double kVisitWorth = 0.75;
constexpr double kFacilityWorth = 0.3;
// A "no" rules out less than a "yes", so the best question is one whose "yes" is a little likelier.
constexpr double kNoWorth = 1.6;

class Chooser {
 public:
  Chooser(const Graph& graph, const Usage& usage, const Alphabet& alphabet, int most)
      : graph_(graph), usage_(usage), alphabet_(alphabet), most_(most) {}

  std::vector<Question> most_open() {
    for (int city = 0; city < graph_.cities; ++city) {
      for_each(alphabet_.successors(city), [&](int to) {
        weigh_leg(city, to);
        weigh_facilities(city, to);
      });
      if (city != kDepot && (graph_.by_leg || graph_.crews.size() > 1)) weigh_visits(city);
    }
    return best_;
  }

 private:
  void weigh(const Question& question, double yes, double no, double worth) {
    // The second term prefers a likely answer where the walks agree on everything.
    const double doubt = worth * std::max(0.0, std::min(yes, no)) + 1e-3 * yes;
    if (std::ssize(best_) == most_) {
      if (doubt <= doubts_.back()) return;
      doubts_.pop_back();
      best_.pop_back();
    }
    const auto place = std::ranges::upper_bound(doubts_, doubt, std::greater());
    best_.insert(best_.begin() + (place - doubts_.begin()), question);
    doubts_.insert(place, doubt);
  }

  void weigh_leg(int from, int to) {
    if (alphabet_.is_forced(from, to)) return;
    double yes = usage_.leg(from, to);
    const bool both_ways = graph_.symmetric && has(alphabet_.successors(to), from);
    if (both_ways) {
      const double back = usage_.leg(to, from);
      if (back > yes && !alphabet_.is_forced(to, from)) return;
      yes += back;
    }
    weigh(LegQuestion{from, to, both_ways ? 1 : 0}, std::min(yes, 1.0), kNoWorth * (1 - yes),
          from == kDepot || to == kDepot ? kDepotLegWorth : 1);
  }

  void weigh_facilities(int from, int to) {
    const int facilities = graph_.instance->facilities();
    const auto serves = [&](int facility) { return has(alphabet_.served(facility, from), to); };
    int options = 0;
    for (int facility = 0; facility < facilities; ++facility) options += serves(facility) ? 1 : 0;
    for (int facility = 0; facility < facilities && options > 1; ++facility) {
      if (!serves(facility)) continue;
      const double yes = usage_.option(facility, from, to);
      weigh(FacilityQuestion{from, to, facility}, yes, usage_.leg(from, to) - yes, kFacilityWorth);
    }
  }

  // Asks which crew visits the city and, where the layer sets the cost, how early.
  void weigh_visits(int city) {
    const auto is_open = [&](int layer) { return has(alphabet_.tails(layer), city); };
    int open_layers = 0;
    for (int layer = 0; layer < graph_.layers; ++layer) open_layers += is_open(layer) ? 1 : 0;
    for (int number = 0; number < std::ssize(graph_.crews); ++number) {
      const Crew& crew = graph_.crews[number];
      const int last_layer = crew.first_layer + crew.most;
      double yes = 0;
      int open = 0;
      for (int layer = crew.first_layer; layer <= last_layer; ++layer) {
        yes += usage_.visit(layer, city);
        open += is_open(layer) ? 1 : 0;
        if (open == 0 || open == open_layers || (layer < last_layer && !graph_.by_leg)) continue;
        weigh(VisitQuestion{city, number, layer - crew.first_layer}, yes, 1 - yes, kVisitWorth);
      }
    }
  }

  const Graph& graph_;
  const Usage& usage_;
  const Alphabet& alphabet_;
  int most_;
  std::vector<Question> best_;
  std::vector<double> doubts_;
};

template <class Action>
void for_twins(const Block& block, int city, Action action) {
  for (int other = 0; other < std::ssize(block.twins); ++other) {
    if (block.twins[other] == block.twins[city]) action(other);
  }
}

void single_out(Block& block, int city) { block.twins[city] = -1 - city; }

// If a plan takes this leg between twins of its cities, a plan of the same cost takes the leg
// itself.
void drop_leg_of_twins(Block& block, int from, int to) {
  for_twins(block, from, [&](int tail) {
    for_twins(block, to, [&](int head) { block.alphabet.drop_leg(tail, head); });
  });
}

void force_leg(Block& block, int from, int to) {
  block.alphabet.force_leg(from, to);
  single_out(block, from);
  single_out(block, to);
  block.reversible = false;
}

// With symmetric costs, dropping one direction alone would leave the bound as it is. Until some
// route has a direction, the leg's route may be taken to run its way.
std::vector<Block> answers(const Graph& /*graph*/, const Block& block, LegQuestion leg) {
  const bool both_ways = leg.both_ways == 1;
  std::vector<Block> blocks(both_ways && !block.reversible ? 3 : 2, block);
  drop_leg_of_twins(blocks.front(), leg.from, leg.to);
  if (both_ways) drop_leg_of_twins(blocks.front(), leg.to, leg.from);
  if (blocks.size() == 3) {
    drop_leg_of_twins(blocks[1], leg.from, leg.to);
    force_leg(blocks[1], leg.to, leg.from);
  }
  force_leg(blocks.back(), leg.from, leg.to);
  return blocks;
}

std::vector<Block> answers(const Graph& graph, const Block& block, VisitQuestion visit) {
  std::vector<Block> blocks(2, block);
  const int first_layer = graph.crews[visit.crew].first_layer;
  for (int layer = 0; layer < graph.layers; ++layer) {
    if (first_layer <= layer && layer <= first_layer + visit.stops) {
      for_twins(block, visit.city, [&](int twin) { blocks[0].alphabet.drop_visit(layer, twin); });
    } else {
      blocks[1].alphabet.drop_visit(layer, visit.city);
    }
  }
  single_out(blocks[1], visit.city);
  return blocks;
}

std::vector<Block> answers(const Graph& graph, const Block& block, FacilityQuestion use) {
  std::vector<Block> blocks(2, block);
  for (int facility = 0; facility < graph.instance->facilities(); ++facility) {
    blocks[facility == use.facility ? 0 : 1].alphabet.drop_facility(facility, use.from, use.to);
  }
  for (Block& answer : blocks) {
    single_out(answer, use.from);
    single_out(answer, use.to);
    answer.reversible = false;
  }
  return blocks;
}

Question question_of(const Graph& graph, const Answer& answer) {
  const auto [kind, first, second, third, choice] = answer;
  const auto below = [](int figure, auto end) {
    require(0 <= figure && figure < end, "no such question");
    return figure;
  };
  const int city = below(first, graph.cities);
  if (below(kind, 3) == 0) return LegQuestion{city, below(second, graph.cities), below(third, 2)};
  if (kind == 1) {
    const int crew = below(second, std::ssize(graph.crews));
    return VisitQuestion{city, crew, below(third, graph.crews[crew].most + 1)};
  }
  return FacilityQuestion{city, below(second, graph.cities),
                          below(third, graph.instance->facilities())};
}

}  // namespace

std::vector<Question> open_questions(const Graph& graph, const Usage& usage,
                                     const Alphabet& alphabet, int most) {
  return Chooser(graph, usage, alphabet, most).most_open();
}

std::optional<Question> likeliest_leg(const Graph& graph, const Usage& usage,
                                      const Alphabet& alphabet) {
  std::optional<Question> best;
  double most = 0;
  for (int from = 0; from < graph.cities; ++from) {
    for_each(alphabet.successors(from), [&](int to) {
      if (usage.leg(from, to) <= most || alphabet.is_forced(from, to)) return;
      most = usage.leg(from, to);
      best = LegQuestion{from, to, 0};
    });
  }
  return best;
}

std::vector<Block> split(const Graph& graph, const Block& block, const Question& question) {
  const auto blocks_of = [&](auto asked) {
    const auto [first, second, third] = asked;
    std::vector<Block> blocks = answers(graph, block, asked);
    for (int choice = 0; choice < std::ssize(blocks); ++choice) {
      blocks[choice].leader.push_back(
          {static_cast<int>(question.index()), first, second, third, choice});
    }
    return blocks;
  };
  return std::visit(blocks_of, question);
}

Block answered(const Graph& graph, const Block& block, const Answer& answer) {
  std::vector<Block> blocks = split(graph, block, question_of(graph, answer));
  require(0 <= answer.back() && answer.back() < std::ssize(blocks), "no such answer");
  return std::move(blocks[answer.back()]);
}

}  // namespace lexitour::exact
