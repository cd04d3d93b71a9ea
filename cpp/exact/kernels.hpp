// One layer of the walk recurrence: a min-plus product, in scalar and vector forms.
//
// A label is a 32-bit key: a walk's value in the high bits and the city it came from in the low
// `tag` bits, so that one integer minimum keeps both. Each city has the best label and the best
// with another tag. The leg straight back to the best label's city extends the second one, which
// rules out walks that go a-b-a.
//
// No sum overflows: costs and departing labels lie in [0, kLargestKey], prices within
// +-kLargestPrice. A departing label above that range is lowered, which keeps it a lower bound.
#pragma once

#include <algorithm>
#include <cstdint>
#include <span>
#include <string_view>
#include <vector>

#include "exact/bits.hpp"

namespace lexitour::exact {

using Key = std::int32_t;

inline constexpr Key kLargestKey = 1 << 29;
inline constexpr Key kLargestPrice = 1 << 28;
inline constexpr Key kUnreached = 2 * kLargestKey + kLargestPrice;

struct Labels {
  Key* best;
  Key* second;
};

struct LayerStep {
  int stride;  // a multiple of 16
  int words;
  Key tag_mask;
  const Key* prices;           // earned on visiting each city
  const Key* costs;            // a row of `stride` for each city
  const Word* letters;         // a row of `words` for each city: the legs that may be taken
  std::span<const int> tails;  // the cities that have any
  Labels arrived;
  Labels departing;  // out: `arrived` less prices and the offset, tagged with the city itself
  Key* came_from;    // out: the tags of arrived.best
  Labels next;       // out: the arrivals in the next layer
};

struct Kernel {
  std::string_view name;
  int lanes;
  Key (*extend)(const LayerStep& step);  // returns the offset
};

Key extend_scalar(const LayerStep& step);

// Those that this processor runs: "scalar" first, the fastest last. All give equal results.
std::vector<Kernel> available_kernels();

#if defined(__x86_64__) && defined(__GNUC__)
#define LEXITOUR_X86_KERNELS
Key extend_avx2(const LayerStep& step);
Key extend_avx512(const LayerStep& step);
#endif

}  // namespace lexitour::exact
