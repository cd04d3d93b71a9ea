// The questions that a block can be split on, and the blocks that their answers leave.
#pragma once

#include <variant>
#include <vector>

#include "exact/block.hpp"
#include "exact/usage.hpp"

namespace lexitour::exact {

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

using Question = std::variant<LegQuestion, VisitQuestion, FacilityQuestion>;

// Up to so many questions, those that the recent walks leave most open first.
std::vector<Question> open_questions(const Graph& graph, const Usage& usage,
                                     const Alphabet& alphabet, int most);

// Returns blocks that each have fewer letters, the most promising last. Each plan of the block is
// in one of them, or a plan of the same cost is.
std::vector<Block> split(const Graph& graph, const Block& block, const Question& question);

}  // namespace lexitour::exact
