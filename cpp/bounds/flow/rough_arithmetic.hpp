// Quick and rough powers, logarithms and sums of floats, in forms that the compiler vectorises.
#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <cstdint>
#include <vector>

#include "bounds/flow/formulation.hpp"

namespace lexitour::bounds::flow {

// A float's bits are nearly its logarithm.
inline constexpr float kBitsOfDoubling = 0x1p23F;
inline constexpr float kBitsOfOne = 127 * kBitsOfDoubling;

// The power is kept within limits by its integer form. GCC would not vectorise a comparison of
// floats with a constant.
inline float from_bits(float bits) {
  constexpr auto kLeast = std::bit_cast<std::int32_t>(kBitsOfOne - 50 * kBitsOfDoubling);
  constexpr auto kMost = std::bit_cast<std::int32_t>(kBitsOfOne + 30 * kBitsOfDoubling);
  const std::int32_t within = std::clamp(std::bit_cast<std::int32_t>(bits), kLeast, kMost);
  return std::bit_cast<float>(static_cast<std::int32_t>(std::bit_cast<float>(within)));
}
inline float rough_exp2(float power) { return from_bits(kBitsOfOne + power * kBitsOfDoubling); }

inline float rough_log2(float figure) {
  const auto bits = std::bit_cast<std::int32_t>(figure);
  const float fraction = static_cast<float>(bits & 0x7FFFFF) / kBitsOfDoubling;
  return static_cast<float>((bits >> 23) - 127) + fraction * (1.346F - 0.346F * fraction);
}

// Both get a trace more, so that neither is 0.
inline float log_ratio(float one, float other) {
  constexpr float kNoFlow = 0x1p-30F;
  return rough_log2((one + kNoFlow) / (other + kNoFlow));
}

using FloatBlock = std::array<float, kBlock>;

inline FloatBlock block_at(const float* figures) {
  FloatBlock block;
  std::copy_n(figures, kBlock, block.begin());
  return block;
}
inline void add(FloatBlock& sums, const FloatBlock& more) {
  for (int lane = 0; lane < kBlock; ++lane) sums[lane] += more[lane];
}
inline float sum_of(const FloatBlock& block) {
  return ((block[0] + block[4]) + (block[1] + block[5])) +
         ((block[2] + block[6]) + (block[3] + block[7]));
}
inline float sum_of(const std::vector<float>& figures) {
  FloatBlock sums{};
  for (std::size_t first = 0; first < figures.size(); first += kBlock)
    add(sums, block_at(&figures[first]));
  return sum_of(sums);
}

}  // namespace lexitour::bounds::flow
