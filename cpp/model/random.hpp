// SplitMix64: small, quick to seed, and the same on every platform, unlike <random>'s
// distributions.
#pragma once

#include <cstdint>
#include <utility>
#include <vector>

namespace lexitour {

inline std::uint64_t scramble(std::uint64_t bits) {
  bits = (bits ^ (bits >> 30U)) * 0xbf58476d1ce4e5b9U;
  bits = (bits ^ (bits >> 27U)) * 0x94d049bb133111ebU;
  return bits ^ (bits >> 31U);
}

class Random {
 public:
  explicit Random(std::uint64_t seed) : state_(seed) {}

  std::uint64_t bits() { return scramble(state_ += 0x9e3779b97f4a7c15U); }

  // From 0 to count - 1.
  int below(int count) {
    return static_cast<int>(((bits() >> 32U) * static_cast<std::uint64_t>(count)) >> 32U);
  }

  // Above 0, and at most 1.
  double share() { return static_cast<double>((bits() >> 11U) + 1) * 0x1p-53; }

  void shuffle(std::vector<int>& items) {
    for (int last = static_cast<int>(items.size()) - 1; last > 0; --last) {
      std::swap(items[last], items[below(last + 1)]);
    }
  }

 private:
  std::uint64_t state_;
};

}  // namespace lexitour
