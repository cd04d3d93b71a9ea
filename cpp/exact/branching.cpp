#include "exact/branching.hpp"

#include <algorithm>
#include <variant>

#include "tune.hpp"

namespace lexitour::exact {
namespace {

// Is this leg taken?
struct LegQuestion {
  int from;
  int to;
};

// Is this city visited in one of these layers?
struct VisitQuestion {
  int city;
  int first_layer;
  int last_layer;
};

// If this leg is taken, is it with this facility?
struct FacilityQuestion {
  int from;
  int to;
  int facility;
};

using Question = std::variant<std::monostate, LegQuestion, VisitQuestion, FacilityQuestion>;

class Chooser {
 public:
  Chooser(const Graph& graph, const Usage& usage, const Alphabet& alphabet)
      : graph_(graph), usage_(usage), alphabet_(alphabet) {}

  Question most_open() {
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
    if (doubt <= most_doubt_) return;
    most_doubt_ = doubt;
    best_ = question;
  }

  void weigh_leg(int from, int to) {
    if (alphabet_.is_forced(from, to)) return;
    const double yes = usage_.leg(from, to) + (graph_.symmetric ? usage_.leg(to, from) : 0);
    weigh(LegQuestion{from, to}, std::min(yes, 1.0), (1 - yes) * TUNE(NOFAC, 1),
          from == kDepot || to == kDepot ? TUNE(DEPOTW, 1) : 1);
  }

  void weigh_facilities(int from, int to) {
    const int facilities = graph_.instance->facilities();
    const auto serves = [&](int facility) { return has(alphabet_.served(facility, from), to); };
    int options = 0;
    for (int facility = 0; facility < facilities; ++facility) options += serves(facility) ? 1 : 0;
    for (int facility = 0; facility < facilities && options > 1; ++facility) {
      if (!serves(facility)) continue;
      const double yes = usage_.option(facility, from, to);
      weigh(FacilityQuestion{from, to, facility}, yes, usage_.leg(from, to) - yes, TUNE(FACW, 0.5));
    }
  }

  // Asks which crew visits the city and, where the layer sets the cost, how early.
  void weigh_visits(int city) {
    const auto is_open = [&](int layer) { return has(alphabet_.tails(layer), city); };
    int open_layers = 0;
    for (int layer = 0; layer < graph_.layers; ++layer) open_layers += is_open(layer) ? 1 : 0;
    for (const Crew& crew : graph_.crews) {
      const int last_layer = crew.first_layer + crew.most;
      double yes = 0;
      int open = 0;
      for (int layer = crew.first_layer; layer <= last_layer; ++layer) {
        yes += usage_.visit(layer, city);
        open += is_open(layer) ? 1 : 0;
        if (open == 0 || open == open_layers || (layer < last_layer && !graph_.by_leg)) continue;
        weigh(VisitQuestion{city, crew.first_layer, layer}, yes, 1 - yes, TUNE(VISW, 1.2));
      }
    }
  }

  const Graph& graph_;
  const Usage& usage_;
  const Alphabet& alphabet_;
  Question best_;
  double most_doubt_ = -1;
};

std::vector<Block> answers(const Graph& /*graph*/, const Block& /*block*/, std::monostate) {
  return {};
}

// With symmetric costs, dropping one direction alone would leave the bound as it is. Until some
// route has a direction, the leg's route may be taken to run its way.
std::vector<Block> answers(const Graph& graph, const Block& block, LegQuestion leg) {
  const bool both_ways = graph.symmetric && has(block.alphabet.successors(leg.to), leg.from);
  std::vector<Block> blocks(both_ways && !block.reversible ? 3 : 2, block);
  blocks.front().alphabet.drop_leg(leg.from, leg.to);
  if (both_ways) blocks.front().alphabet.drop_leg(leg.to, leg.from);
  if (blocks.size() == 3) {
    blocks[1].alphabet.drop_leg(leg.from, leg.to);
    blocks[1].alphabet.force_leg(leg.to, leg.from);
  }
  blocks.back().alphabet.force_leg(leg.from, leg.to);
  blocks.back().reversible = false;
  return blocks;
}

std::vector<Block> answers(const Graph& graph, const Block& block, VisitQuestion visit) {
  std::vector<Block> blocks(2, block);
  for (int layer = 0; layer < graph.layers; ++layer) {
    const bool asked = visit.first_layer <= layer && layer <= visit.last_layer;
    blocks[asked ? 0 : 1].alphabet.drop_visit(layer, visit.city);
  }
  return blocks;
}

std::vector<Block> answers(const Graph& graph, const Block& block, FacilityQuestion use) {
  std::vector<Block> blocks(2, block);
  for (int facility = 0; facility < graph.instance->facilities(); ++facility) {
    blocks[facility == use.facility ? 0 : 1].alphabet.drop_facility(facility, use.from, use.to);
  }
  for (Block& answer : blocks) answer.reversible = false;
  return blocks;
}

}  // namespace

std::vector<Block> split(const Graph& graph, const Usage& usage, const Block& block) {
  return std::visit([&](auto question) { return answers(graph, block, question); },
                    Chooser(graph, usage, block.alphabet).most_open());
}

}  // namespace lexitour::exact
