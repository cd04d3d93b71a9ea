// The inner loop of the relaxation: extends the shortest-path labels by one layer. This is a
// min-plus product of a vector and a matrix, in a scalar and two SIMD versions.
//
// A label is a 32-bit key. Its high bits hold the value of a walk and its low bits, the tag, hold
// the previous city, so that one integer minimum keeps both. Each city has its best label, and the
// best one with a different tag. The arc back to the best label's previous city extends the second
// label instead, which eliminates 2-cycles. See Houck, Picard, Queyranne and Vemuganti (1980), "The
// travelling salesman problem as a constrained shortest path problem".
//
// No sum overflows, because costs and departing labels lie in [0, kLargestKey] and multipliers lie
// within +-kLargestMultiplier. A departing label above that range is lowered to fit, so it remains
// a lower bound.
#pragma once

#include <algorithm>
#include <cstdint>
#include <span>
#include <string_view>
#include <vector>

#include "lagrangian/bits.hpp"

namespace lexitour::lagrangian {

using Key = std::int32_t;

inline constexpr Key kLargestKey = 1 << 29;
inline constexpr Key kLargestMultiplier = 1 << 28;
inline constexpr Key kUnreached = 2 * kLargestKey + kLargestMultiplier;

struct Labels {
  Key* best;
  Key* second;
};

struct LayerStep {
  int stride;  // a multiple of 16
  int words;
  Key tag_mask;
  const Key* multipliers;      // subtracted on visiting each city
  const Key* costs;            // a row of `stride` for each city
  const Word* arcs;            // a row of `words` for each city: its active arcs
  std::span<const int> tails;  // the cities that have an active arc
  Labels arrived;
  Labels departing;  // out: `arrived` less multipliers and offset, tagged with the city itself
  Key* came_from;    // out: the tags of arrived.best
  Labels next;       // out: the arrivals in the next layer
};

struct Kernel {
  std::string_view name;
  int lanes;
  // Returns the offset that it subtracted from all labels to keep them in range.
  Key (*extend)(const LayerStep& step);
};

Key extend_scalar(const LayerStep& step);

// The kernels that this processor can run, from "scalar" to the fastest. All give equal results.
std::vector<Kernel> available_kernels();

// GCC and Clang allow an intrinsic only in a function that names its instruction set. MSVC allows
// it anywhere. Clang in MSVC's mode, and ARM64EC, which only imitates x64, get the scalar kernel.
#if defined(__x86_64__) && defined(__GNUC__)
#define LEXITOUR_X86_KERNELS
#define LEXITOUR_TARGET(instructions) __attribute__((target(instructions)))
#elif defined(_M_X64) && !defined(_M_ARM64EC) && !defined(__clang__)
#define LEXITOUR_X86_KERNELS
#define LEXITOUR_TARGET(instructions)
#endif

#ifdef LEXITOUR_X86_KERNELS
Key extend_avx2(const LayerStep& step);
Key extend_avx512(const LayerStep& step);
#endif

}  // namespace lexitour::lagrangian
