// Two indexes on a list of routes, for the join. Both follow the list as it grows.
#pragma once

#include <array>
#include <bit>
#include <span>
#include <vector>

#include "lagrangian/route_list.hpp"

namespace lexitour::lagrangian {

// For each city, a bitset of the routes that visit it. One operation then tests many routes.
class RoutesByCity {
 public:
  explicit RoutesByCity(int cities) : cities_(cities) {}

  void extend_to(std::span<const RouteList::Route> routes, Work& work) {
    if (routes.size() <= indexed_) return;
    blocks_.resize((routes.size() + kBlock - 1) / kBlock * cities_);
    for (; indexed_ < routes.size(); ++indexed_, work += 40) {
      Block* blocks = &blocks_[indexed_ / kBlock * cities_];
      for_each({&routes[indexed_].stops, 1},
               [&](int city) { add(blocks[city], indexed_ % kBlock); });
    }
  }

  // Calls the action with the number of each of the first `count` routes that makes none of
  // `stops`.
  template <class Action>
  void for_disjoint(Word stops, int count, Work& work, Action action) const {
    const Block* blocks = blocks_.data();
    for (int first = 0; first < count; first += kBlock, blocks += cities_) {
      Block taken{};
      for_each({&stops, 1}, [&](int city) {
        for (int word = 0; word < kWords; ++word) taken[word] |= blocks[city][word];
      });
      work += 50;
      for (int word = 0; word < kWords; ++word) {
        for (Word left = ~taken[word]; left != 0; left &= left - 1) {
          const int route = first + word * int{kWordBits} + std::countr_zero(left);
          if (route >= count) return;
          action(route);
        }
      }
    }
  }

 private:
  static constexpr int kWords = 8;
  static constexpr int kBlock = kWords * kWordBits;
  using Block = std::array<Word, kWords>;

  std::size_t cities_;
  std::size_t indexed_ = 0;
  std::vector<Block> blocks_;
};

// A Bloom filter with one hash function, on the routes' sets of stops.
class StopSetFilter {
 public:
  void extend_to(std::span<const RouteList::Route> routes, Work& work) {
    if (routes.size() >= words_.size()) {
      words_.assign(std::bit_ceil(2 * routes.size() + 64), 0);
      shift_ = std::countl_zero(Word{words_.size()} * kWordBits) + 1;
      indexed_ = 0;
    }
    for (; indexed_ < routes.size(); ++indexed_, work += 5)
      add(words_, hash(routes[indexed_].stops));
  }

  [[nodiscard]] bool may_have(Word stops) const { return has(words_, hash(stops)); }

 private:
  static constexpr Word kGoldenRatio = 0x9E3779B97F4A7C15;

  [[nodiscard]] unsigned hash(Word stops) const {
    return static_cast<unsigned>(stops * kGoldenRatio >> shift_);
  }

  int shift_ = 0;
  std::size_t indexed_ = 0;
  std::vector<Word> words_;
};

}  // namespace lexitour::lagrangian
