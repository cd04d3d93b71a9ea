// A random layer of arcs, on which the tests compare the kernels and the benchmark times them.
#pragma once

#include <cstdint>
#include <vector>

#include "lagrangian/bits.hpp"
#include "lagrangian/kernels.hpp"

namespace lexitour::lagrangian {

class RandomLayer {
 public:
  // `share` is the fraction of the arcs that are active. With an odd seed, costs and multipliers
  // are drawn from the whole range that a kernel allows.
  RandomLayer(int cities, double share, std::uint64_t seed);

  // Returns the offsets and the labels of several successive layers.
  std::vector<Key> labels(Kernel kernel);
  double seconds(Kernel kernel, int repeats);

 private:
  Key step(Kernel kernel);

  int stride_;
  int words_;
  Key tag_mask_;
  std::vector<Key> multipliers_;
  std::vector<Key> costs_;
  BitRows arcs_;
  std::vector<int> tails_;
  std::vector<Key> arrived_;  // the best labels, followed by the second labels
  std::vector<Key> next_;
  std::vector<Key> scratch_;
};

}  // namespace lexitour::lagrangian
