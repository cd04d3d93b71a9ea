#include "lagrangian/kernels.hpp"

#ifdef LEXITOUR_X86_KERNELS
#include <immintrin.h>

#include <array>

#define LEXITOUR_AVX2 LEXITOUR_TARGET("avx2")

namespace lexitour::lagrangian {
namespace {

constexpr int kLanes = 8;
constexpr int kVectors = 2;

// For each byte of the arcs' bitset, a vector whose maximum with the labels sets those of inactive
// arcs to kUnreached.
alignas(32) constexpr auto kFloors = [] {
  std::array<std::array<Key, kLanes>, 256> floors{};
  for (unsigned byte = 0; byte < floors.size(); ++byte) {
    for (unsigned lane = 0; lane < kLanes; ++lane) {
      floors[byte][lane] = ((byte >> lane) & 1U) != 0 ? 0 : kUnreached;
    }
  }
  return floors;
}();

LEXITOUR_AVX2 __m256i load(const Key* keys) {
  return _mm256_loadu_si256(reinterpret_cast<const __m256i*>(keys));
}

LEXITOUR_AVX2 void store(Key* keys, __m256i values) {
  _mm256_storeu_si256(reinterpret_cast<__m256i*>(keys), values);
}

LEXITOUR_AVX2 __m256i cities_from(int first) {
  return _mm256_add_epi32(_mm256_set1_epi32(first), _mm256_setr_epi32(0, 1, 2, 3, 4, 5, 6, 7));
}

LEXITOUR_AVX2 Key least_lane(__m256i values) {
  __m128i least =
      _mm_min_epi32(_mm256_castsi256_si128(values), _mm256_extracti128_si256(values, 1));
  least = _mm_min_epi32(least, _mm_shuffle_epi32(least, _MM_SHUFFLE(1, 0, 3, 2)));
  least = _mm_min_epi32(least, _mm_shuffle_epi32(least, _MM_SHUFFLE(2, 3, 0, 1)));
  return _mm_cvtsi128_si32(least);
}

LEXITOUR_AVX2 __m256i less_multipliers(const LayerStep& step, const Key* labels, int first) {
  const __m256i values =
      _mm256_andnot_si256(_mm256_set1_epi32(step.tag_mask), load(labels + first));
  return _mm256_sub_epi32(values, load(step.multipliers + first));
}

LEXITOUR_AVX2 __m256i departing(__m256i values, Key offset, int first) {
  const __m256i lowered = _mm256_sub_epi32(values, _mm256_set1_epi32(offset));
  return _mm256_or_si256(_mm256_min_epi32(lowered, _mm256_set1_epi32(kLargestKey)),
                         cities_from(first));
}

LEXITOUR_AVX2 Key depart(const LayerStep& step) {
  __m256i least = less_multipliers(step, step.arrived.best, 0);
  for (int first = kLanes; first < step.stride; first += kLanes) {
    least = _mm256_min_epi32(least, less_multipliers(step, step.arrived.best, first));
  }
  const Key offset = least_lane(least);
  for (int first = 0; first < step.stride; first += kLanes) {
    store(step.departing.best + first,
          departing(less_multipliers(step, step.arrived.best, first), offset, first));
    store(step.departing.second + first,
          departing(less_multipliers(step, step.arrived.second, first), offset, first));
    store(step.came_from + first,
          _mm256_and_si256(load(step.arrived.best + first), _mm256_set1_epi32(step.tag_mask)));
  }
  return offset;
}

LEXITOUR_AVX2 void arrive(const LayerStep& step, int first) {
  __m256i best[kVectors];
  __m256i second[kVectors];
  for (int vector = 0; vector < kVectors; ++vector) {
    best[vector] = second[vector] = _mm256_set1_epi32(kUnreached);
  }
  const auto* arcs = reinterpret_cast<const unsigned char*>(step.arcs) + first / kLanes;
  for (const std::ptrdiff_t from : step.tails) {
    const __m256i onward = _mm256_set1_epi32(step.departing.best[from]);
    const __m256i back = _mm256_set1_epi32(step.departing.second[from]);
    const __m256i came_from = _mm256_set1_epi32(step.came_from[from]);
    for (int vector = 0; vector < kVectors; ++vector) {
      const int to = first + vector * kLanes;
      // A second label is never below the best one, so the maximum selects it in the one lane that
      // would close a 2-cycle.
      const __m256i turns = _mm256_cmpeq_epi32(came_from, cities_from(to));
      const __m256i start = _mm256_max_epi32(onward, _mm256_and_si256(turns, back));
      const __m256i label =
          _mm256_max_epi32(_mm256_add_epi32(start, load(step.costs + from * step.stride + to)),
                           load(kFloors[arcs[from * step.words * sizeof(Word) + vector]].data()));
      second[vector] = _mm256_min_epi32(second[vector], _mm256_max_epi32(best[vector], label));
      best[vector] = _mm256_min_epi32(best[vector], label);
    }
  }
  for (int vector = 0; vector < kVectors; ++vector) {
    const int to = first + vector * kLanes;
    store(step.next.best + to, best[vector]);
    store(step.next.second + to, second[vector]);
  }
}

}  // namespace

LEXITOUR_AVX2 Key extend_avx2(const LayerStep& step) {
  const Key offset = depart(step);
  for (int first = 0; first < step.stride; first += kVectors * kLanes) arrive(step, first);
  return offset;
}

}  // namespace lexitour::lagrangian
#endif
