// Sets of cities as bitsets.
#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

namespace lexitour::lagrangian {

using Word = std::uint64_t;
using Bits = std::span<Word>;
using ConstBits = std::span<const Word>;

inline constexpr unsigned kWordBits = 64;
inline constexpr int kMostWords = 8;

inline Word bit_of(unsigned city) { return Word{1} << (city % kWordBits); }
inline bool has(ConstBits set, unsigned city) {
  return (set[city / kWordBits] & bit_of(city)) != 0;
}
inline void add(Bits set, unsigned city) { set[city / kWordBits] |= bit_of(city); }
inline void add_if(bool wanted, Bits set, unsigned city) {
  set[city / kWordBits] |= static_cast<Word>(wanted) << (city % kWordBits);
}
inline void remove(Bits set, unsigned city) { set[city / kWordBits] &= ~bit_of(city); }

// The first word is handled separately because it is usually the only one. A plain loop would be
// compiled to vector code or to a library call, and both are slow to start.
template <class Action>
void for_words(ConstBits set, Action action) {
  action(std::size_t{0});
  for (std::size_t word = 1; word < set.size(); ++word) action(word);
}

inline void clear(Bits set) {
  for_words(set, [&](std::size_t word) { set[word] = 0; });
}

inline void unite(Bits set, ConstBits other) {
  for_words(set, [&](std::size_t word) { set[word] |= other[word]; });
}

inline void intersect(Bits set, ConstBits other) {
  for_words(set, [&](std::size_t word) { set[word] &= other[word]; });
}

inline bool any(ConstBits set) {
  Word bits = 0;
  for_words(set, [&](std::size_t word) { bits |= set[word]; });
  return bits != 0;
}

inline int count(ConstBits set) {
  int members = 0;
  for_words(set, [&](std::size_t word) { members += std::popcount(set[word]); });
  return members;
}

// Calls the action with each member of both sets, in rising order. It may remove that member.
template <class Action>
void for_each_common(ConstBits set, ConstBits other, Action action) {
  for (std::size_t word = 0; word < set.size(); ++word) {
    for (Word left = set[word] & other[word]; left != 0; left &= left - 1) {
      action(static_cast<int>(word * kWordBits) + std::countr_zero(left));
    }
  }
}

template <class Action>
void for_each(ConstBits set, Action action) {
  for_each_common(set, set, action);
}

inline constexpr int kSeveral = -1;
inline constexpr int kNobody = -2;

// Returns the set's only member, or kNobody if it is empty, or kSeveral.
inline int only_member(ConstBits set) {
  int member = kNobody;
  for (std::size_t word = 0; word < set.size(); ++word) {
    if (set[word] == 0) continue;
    if (member != kNobody || (set[word] & (set[word] - 1)) != 0) return kSeveral;
    member = static_cast<int>(word * kWordBits) + std::countr_zero(set[word]);
  }
  return member;
}

class CitySet {
 public:
  explicit CitySet(int words) : size_(words) {}

  Bits bits() { return {words_.data(), size_}; }
  [[nodiscard]] ConstBits bits() const { return {words_.data(), size_}; }

  bool operator==(const CitySet&) const = default;

 private:
  std::array<Word, kMostWords> words_{};
  std::size_t size_;
};

class BitRows {
 public:
  BitRows() = default;
  BitRows(int rows, int words) : words_(words), bits_(static_cast<std::size_t>(rows) * words) {}

  Bits operator[](int row) { return {&bits_[row * words_], words_}; }
  ConstBits operator[](int row) const { return {&bits_[row * words_], words_}; }

  void clear() { std::ranges::fill(bits_, 0); }

 private:
  std::size_t words_ = 0;
  std::vector<Word> bits_;
};

}  // namespace lexitour::lagrangian
