// Prints how many vector additions and minima of LANES 32-bit integers one core does in a second.
#include <algorithm>
#include <chrono>
#include <cstdio>

using Vector = int __attribute__((vector_size(4 * LANES)));

// Enough sums and minima that do not wait for each other to fill every vector unit.
constexpr int kPairs = 6;
constexpr int kRounds = 2'000'000;
// Over seconds, so that the best sample falls outside any busy period of a shared processor.
constexpr int kSamples = 2000;

double sample() {
  Vector sums[kPairs] = {};
  Vector minima[kPairs] = {};
  Vector step = {};
  const auto start = std::chrono::steady_clock::now();
  for (int round = 0; round < kRounds; ++round) {
    // The compiler must not know the values, or it would leave the work out.
    asm volatile("" : "+v"(step));
#pragma GCC unroll kPairs
    for (int pair = 0; pair < kPairs; ++pair) {
      const Vector sum = sums[pair] + step;
      const Vector before = minima[pair];
      Vector results[] = {sum, before < step ? before : step};
      asm volatile("" : "+v"(results[0]), "+v"(results[1]));
      sums[pair] = results[0];
      minima[pair] = results[1];
    }
  }
  const std::chrono::duration<double> seconds = std::chrono::steady_clock::now() - start;
  return 2.0 * kPairs * kRounds / seconds.count();
}

int main() {
  double most = 0;
  for (int taken = 0; taken < kSamples; ++taken) most = std::max(most, sample());
  std::printf("%.0f\n", most);
}
