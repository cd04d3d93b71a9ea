// A random layer, on which the tests compare the kernels and the benchmark times them.
#pragma once

#include <cstdint>
#include <vector>

#include "exact/bits.hpp"
#include "exact/kernels.hpp"

namespace lexitour::exact {

class KernelTrial {
 public:
  // `share` of the legs are letters. Odd seeds draw from the whole range that a kernel allows.
  KernelTrial(int cities, double share, std::uint64_t seed);

  // The offsets and labels of a few layers in a row.
  std::vector<Key> labels(Kernel kernel);
  double seconds(Kernel kernel, int repeats);

 private:
  Key step(Kernel kernel);

  int stride_;
  int words_;
  Key tag_mask_;
  std::vector<Key> prices_;
  std::vector<Key> costs_;
  BitRows letters_;
  std::vector<int> tails_;
  std::vector<Key> arrived_;  // best, then second
  std::vector<Key> next_;
  std::vector<Key> scratch_;
};

}  // namespace lexitour::exact
