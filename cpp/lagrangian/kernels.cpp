#include "lagrangian/kernels.hpp"

#if defined(LEXITOUR_X86_KERNELS) && !defined(__GNUC__)
#include <immintrin.h>
#include <intrin.h>

#include <array>
#endif

namespace lexitour::lagrangian {
namespace {

#if defined(LEXITOUR_X86_KERNELS) && defined(__GNUC__)
bool runs_avx2() { return __builtin_cpu_supports("avx2"); }
bool runs_avx512() { return __builtin_cpu_supports("avx512f"); }
#elif defined(LEXITOUR_X86_KERNELS)
// Whether the processor has these bits of CPUID leaf 7 in EBX, and the operating system saves these
// bits' registers in XCR0. See Intel's Software Developer's Manual, volume 1, chapters 14 and 15.
bool runs(unsigned features, unsigned saved_registers) {
  constexpr unsigned kOsxsaveAndAvx = 1U << 27 | 1U << 28;
  const auto cpuid = [](int leaf) {
    std::array<int, 4> eax_to_edx{};
    __cpuidex(eax_to_edx.data(), leaf, 0);
    return eax_to_edx;
  };
  const auto has_all = [](auto bits, unsigned wanted) {
    return (static_cast<unsigned>(bits) & wanted) == wanted;
  };
  // The order matters: _xgetbv is an illegal instruction without OSXSAVE.
  return cpuid(0)[0] >= 7 && has_all(cpuid(1)[2], kOsxsaveAndAvx) &&
         has_all(_xgetbv(0), saved_registers) && has_all(cpuid(7)[1], features);
}

bool runs_avx2() {
  constexpr unsigned kAvx2 = 1U << 5;
  constexpr unsigned kXmmAndYmm = 0x06;
  return runs(kAvx2, kXmmAndYmm);
}

// The kernel needs only AVX-512F, but to MSVC "AVX-512" also means DQ, CD, BW and VL.
bool runs_avx512() {
  constexpr unsigned kAvx512 = 1U << 16 | 1U << 17 | 1U << 28 | 1U << 30 | 1U << 31;
  constexpr unsigned kXmmYmmZmmAndMasks = 0xE6;
  return runs(kAvx512, kXmmYmmZmmAndMasks);
}
#endif

Key depart(const LayerStep& step) {
  const auto less_multiplier = [&](const Key* labels, int city) {
    return (labels[city] & ~step.tag_mask) - step.multipliers[city];
  };
  Key offset = less_multiplier(step.arrived.best, 0);
  for (int city = 1; city < step.stride; ++city) {
    offset = std::min(offset, less_multiplier(step.arrived.best, city));
  }
  for (const int city : step.tails) {
    step.departing.best[city] =
        std::min(less_multiplier(step.arrived.best, city) - offset, kLargestKey) | city;
    step.departing.second[city] =
        std::min(less_multiplier(step.arrived.second, city) - offset, kLargestKey) | city;
    step.came_from[city] = step.arrived.best[city] & step.tag_mask;
  }
  return offset;
}

}  // namespace

Key extend_scalar(const LayerStep& step) {
  const Key offset = depart(step);
  Key* best = step.next.best;
  Key* second = step.next.second;
  std::fill_n(best, step.stride, kUnreached);
  std::fill_n(second, step.stride, kUnreached);
  const std::size_t words = step.words;
  for (const int from : step.tails) {
    const Key* costs = step.costs + static_cast<std::ptrdiff_t>(from) * step.stride;
    const Key onward = step.departing.best[from];
    const Key back = step.departing.second[from];
    const int came_from = step.came_from[from];
    for_each({step.arcs + from * words, words}, [&](int to) {
      const Key label = (to == came_from ? back : onward) + costs[to];
      second[to] = std::min(second[to], std::max(best[to], label));
      best[to] = std::min(best[to], label);
    });
  }
  return offset;
}

std::vector<Kernel> available_kernels() {
  std::vector<Kernel> kernels{{"scalar", 1, extend_scalar}};
#ifdef LEXITOUR_X86_KERNELS
  if (runs_avx2()) kernels.push_back({"avx2", 8, extend_avx2});
  if (runs_avx512()) kernels.push_back({"avx512", 16, extend_avx512});
#endif
  return kernels;
}

}  // namespace lexitour::lagrangian
