#include "lagrangian/kernels.hpp"

#ifdef LEXITOUR_X86_KERNELS
// GCC 12 warns about the undefined vectors inside its own intrinsics.
#if defined(__GNUC__) && !defined(__clang__)
#pragma GCC diagnostic ignored "-Wuninitialized"
#pragma GCC diagnostic ignored "-Wmaybe-uninitialized"
#endif
#include <immintrin.h>

#include <cstring>

#define LEXITOUR_AVX512 LEXITOUR_TARGET("avx512f")

namespace lexitour::lagrangian {
namespace {

constexpr int kLanes = 16;

LEXITOUR_AVX512 __m512i cities_from(int first) {
  return _mm512_add_epi32(_mm512_set1_epi32(first),
                          _mm512_setr_epi32(0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15));
}

LEXITOUR_AVX512 __m512i less_multipliers(const LayerStep& step, const Key* labels, int first) {
  const __m512i values =
      _mm512_andnot_si512(_mm512_set1_epi32(step.tag_mask), _mm512_loadu_si512(labels + first));
  return _mm512_sub_epi32(values, _mm512_loadu_si512(step.multipliers + first));
}

LEXITOUR_AVX512 __m512i departing(__m512i values, Key offset, int first) {
  const __m512i lowered = _mm512_sub_epi32(values, _mm512_set1_epi32(offset));
  return _mm512_or_si512(_mm512_min_epi32(lowered, _mm512_set1_epi32(kLargestKey)),
                         cities_from(first));
}

LEXITOUR_AVX512 Key depart(const LayerStep& step) {
  __m512i least = less_multipliers(step, step.arrived.best, 0);
  for (int first = kLanes; first < step.stride; first += kLanes) {
    least = _mm512_min_epi32(least, less_multipliers(step, step.arrived.best, first));
  }
  const Key offset = _mm512_reduce_min_epi32(least);
  for (int first = 0; first < step.stride; first += kLanes) {
    _mm512_storeu_si512(step.departing.best + first,
                        departing(less_multipliers(step, step.arrived.best, first), offset, first));
    _mm512_storeu_si512(
        step.departing.second + first,
        departing(less_multipliers(step, step.arrived.second, first), offset, first));
    _mm512_storeu_si512(step.came_from + first,
                        _mm512_and_si512(_mm512_loadu_si512(step.arrived.best + first),
                                         _mm512_set1_epi32(step.tag_mask)));
  }
  return offset;
}

// Handles kVectors * 16 heads at once, so that they share the broadcasts of each tail's labels.
template <int kVectors>
LEXITOUR_AVX512 void arrive(const LayerStep& step, int first) {
  __m512i best[kVectors];
  __m512i second[kVectors];
  for (int vector = 0; vector < kVectors; ++vector) {
    best[vector] = second[vector] = _mm512_set1_epi32(kUnreached);
  }
  const auto* arcs = reinterpret_cast<const unsigned char*>(step.arcs) + first / 8;
  for (const std::ptrdiff_t from : step.tails) {
    const __m512i onward = _mm512_set1_epi32(step.departing.best[from]);
    const __m512i back = _mm512_set1_epi32(step.departing.second[from]);
    const __m512i came_from = _mm512_set1_epi32(step.came_from[from]);
    for (int vector = 0; vector < kVectors; ++vector) {
      const int to = first + vector * kLanes;
      __mmask16 open = 0;
      std::memcpy(&open, arcs + (from * step.words * sizeof(Word) + vector * sizeof open),
                  sizeof open);
      const __mmask16 turns = _mm512_cmpeq_epi32_mask(came_from, cities_from(to));
      const __m512i label =
          _mm512_add_epi32(_mm512_mask_blend_epi32(turns, onward, back),
                           _mm512_loadu_si512(step.costs + from * step.stride + to));
      second[vector] = _mm512_mask_min_epi32(second[vector], open, second[vector],
                                             _mm512_max_epi32(best[vector], label));
      best[vector] = _mm512_mask_min_epi32(best[vector], open, best[vector], label);
    }
  }
  for (int vector = 0; vector < kVectors; ++vector) {
    const int to = first + vector * kLanes;
    _mm512_storeu_si512(step.next.best + to, best[vector]);
    _mm512_storeu_si512(step.next.second + to, second[vector]);
  }
}

}  // namespace

LEXITOUR_AVX512 Key extend_avx512(const LayerStep& step) {
  const Key offset = depart(step);
  int first = 0;
  for (; first + 2 * kLanes <= step.stride; first += 2 * kLanes) arrive<2>(step, first);
  if (first < step.stride) arrive<1>(step, first);
  return offset;
}

}  // namespace lexitour::lagrangian
#endif
