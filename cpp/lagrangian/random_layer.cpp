#include "lagrangian/random_layer.hpp"

#include <bit>
#include <chrono>
#include <stdexcept>

#include "lagrangian/graph.hpp"
#include "model/random.hpp"

namespace lexitour::lagrangian {
namespace {

int checked_stride(int cities) {
  if (cities < 2 || cities > Graph::kMostCities) throw std::invalid_argument("cities out of range");
  return Graph::stride_for(cities);
}

}  // namespace

RandomLayer::RandomLayer(int cities, double share, std::uint64_t seed)
    : stride_(checked_stride(cities)),
      words_(Graph::words_for(cities)),
      tag_mask_(static_cast<Key>(std::bit_ceil(static_cast<unsigned>(stride_))) - 1),
      multipliers_(stride_),
      costs_(static_cast<std::size_t>(cities) * stride_),
      arcs_(cities, words_),
      arrived_(std::size_t{2} * stride_),
      next_(arrived_.size()),
      scratch_(std::size_t{3} * stride_) {
  Random random(seed);
  const int narrowing = seed % 2 == 0 ? 8 : 0;
  const auto draw = [&](Key most) { return random.below((most >> narrowing) + 1) & ~tag_mask_; };
  for (int from = 0; from < cities; ++from) {
    multipliers_[from] = draw(kLargestMultiplier) * (from % 2 == 0 ? 1 : -1);
    for (int to = 0; to < cities; ++to) {
      costs_[from * stride_ + to] = draw(kLargestKey);
      add_if(from != to && random.share() <= share, arcs_[from], to);
    }
    if (any(arcs_[from])) tails_.push_back(from);
  }
}

Key RandomLayer::step(Kernel kernel) {
  const Key offset = kernel.extend({.stride = stride_,
                                    .words = words_,
                                    .tag_mask = tag_mask_,
                                    .multipliers = multipliers_.data(),
                                    .costs = costs_.data(),
                                    .arcs = arcs_[0].data(),
                                    .tails = tails_,
                                    .arrived = {arrived_.data(), &arrived_[stride_]},
                                    .departing = {scratch_.data(), &scratch_[stride_]},
                                    .came_from = &scratch_[arrived_.size()],
                                    .next = {next_.data(), &next_[stride_]}});
  arrived_.swap(next_);
  return offset;
}

std::vector<Key> RandomLayer::labels(Kernel kernel) {
  std::vector<Key> all;
  for (int layer = 0; layer < 8; ++layer) {
    all.push_back(step(kernel));
    all.insert(all.end(), arrived_.begin(), arrived_.end());
  }
  return all;
}

double RandomLayer::seconds(Kernel kernel, int repeats) {
  const auto start = std::chrono::steady_clock::now();
  for (int repeat = 0; repeat < repeats; ++repeat) step(kernel);
  return std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
}

}  // namespace lexitour::lagrangian
