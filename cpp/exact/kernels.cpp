#include "exact/kernels.hpp"

namespace lexitour::exact {
namespace {

Key depart(const LayerStep& step) {
  const auto priced = [&](const Key* labels, int city) {
    return (labels[city] & ~step.tag_mask) - step.prices[city];
  };
  Key offset = priced(step.arrived.best, 0);
  for (int city = 1; city < step.stride; ++city) {
    offset = std::min(offset, priced(step.arrived.best, city));
  }
  for (const int city : step.tails) {
    step.departing.best[city] =
        std::min(priced(step.arrived.best, city) - offset, kLargestKey) | city;
    step.departing.second[city] =
        std::min(priced(step.arrived.second, city) - offset, kLargestKey) | city;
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
    for_each({step.letters + from * words, words}, [&](int to) {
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
  if (__builtin_cpu_supports("avx2")) kernels.push_back({"avx2", 8, extend_avx2});
  if (__builtin_cpu_supports("avx512f")) kernels.push_back({"avx512", 16, extend_avx512});
#endif
  return kernels;
}

}  // namespace lexitour::exact
