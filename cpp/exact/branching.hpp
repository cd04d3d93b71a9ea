// The questions that a block can be split on, and the blocks that their answers leave.
#pragma once

#include <optional>
#include <variant>
#include <vector>

#include "exact/block.hpp"
#include "exact/usage.hpp"

namespace lexitour::exact {

// Is this leg taken?
struct LegQuestion {
  int from;
  int to;
  int both_ways;  // 1 if a "no" rules out the reverse leg too
};

// Does this crew visit the city, as one of its first so many stops?
struct VisitQuestion {
  int city;
  int crew;
  int stops;
};

// If this leg is taken, is it with this facility?
struct FacilityQuestion {
  int from;
  int to;
  int facility;
};

// Checkpoints store the place of a kind in this list, and the order of each kind's blocks.
using Question = std::variant<LegQuestion, VisitQuestion, FacilityQuestion>;

// Up to so many questions, those that the recent walks leave most open first.
std::vector<Question> open_questions(const Graph& graph, const Usage& usage,
                                     const Alphabet& alphabet, int most);

// The leg that the recent walks take most, of those that are not forced yet.
std::optional<Question> likeliest_leg(const Graph& graph, const Usage& usage,
                                      const Alphabet& alphabet);

// Returns blocks that each have fewer letters, the most promising last. Each plan of the block is
// in one of them, or a plan of the same cost is.
std::vector<Block> split(const Graph& graph, const Block& block, const Question& question);

// The block that one of split()'s answers leaves. Throws if split() could not have given it.
Block answered(const Graph& graph, const Block& block, const Answer& answer);

}  // namespace lexitour::exact
