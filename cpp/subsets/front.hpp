// The labels of one state that no other dominates.
#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <cstdint>
#include <utility>
#include <vector>

#include "subsets/weights.hpp"

namespace lexitour::subsets {

template <class Head>
struct Label {
  Cost cost;
  Uses uses;
  int step;      // in a front, that of the label before
  int facility;  // of its last leg
  [[no_unique_address]] Head head;
};

// Most labels lose to one with the same uses. So they wait in buckets by their uses, and only the
// winners are compared with those of other buckets.
template <class Order>
class Front {
 public:
  using Entry = Label<typename Order::Head>;

  // If each leg uses a scarce facility, no label has fewer uses than another of its state.
  Front(const Order& order, bool uses_may_be_fewer)
      : order_(&order), uses_may_be_fewer_(uses_may_be_fewer) {}

  void offer(const Entry& label) {
    constexpr std::uint64_t kGoldenRatio = 0x9e37'79b9'7f4a'7c15;
    const std::uint64_t number = label.uses.bytes() * kGoldenRatio >> (64 - kBucketBits);
    std::vector<Entry>& bucket = buckets_[number];
    // The cheapest come first, so the label can lose only to those before its place.
    // It most likely loses to one that costs about as much.
    const auto place = std::ranges::partition_point(
        bucket, [&](const Entry& rival) { return rival.cost <= label.cost; });
    for (auto rival = place; rival != bucket.begin();) {
      ++comparisons_;
      if (dominates(*--rival, label)) return;
    }
    comparisons_ += 2 * std::ssize(bucket);
    auto first = place;
    while (first != bucket.begin() && first[-1].cost == label.cost) --first;
    const auto position = first - bucket.begin();
    const auto loses = [&](const Entry& rival) { return dominates(label, rival); };
    bucket.erase(std::remove_if(first, bucket.end(), loses), bucket.end());
    bucket.insert(bucket.begin() + position, label);
    filled_ |= std::uint64_t{1} << number;
  }

  // Appends the labels, the cheapest first, and starts afresh. Returns the work of comparing them.
  Work move_to(std::vector<Entry>& labels) {
    const bool is_settled = !uses_may_be_fewer_ || std::has_single_bit(filled_);
    for (; filled_ != 0; filled_ &= filled_ - 1) {
      std::vector<Entry>& bucket = buckets_[std::countr_zero(filled_)];
      sorted_.insert(sorted_.end(), bucket.begin(), bucket.end());
      bucket.clear();
    }
    std::ranges::sort(sorted_, {},
                      [](const Entry& label) { return std::pair(label.cost, label.uses.bytes()); });
    const auto first = std::ssize(labels);
    for (const Entry& label : sorted_) {
      const auto beats_it = [&](const Entry& rival) { return dominates(rival, label); };
      comparisons_ += kWorkOfSorting + (is_settled ? 0 : std::ssize(labels) - first);
      if (is_settled || std::none_of(labels.begin() + first, labels.end(), beats_it)) {
        labels.push_back(label);
      }
    }
    sorted_.clear();
    return std::exchange(comparisons_, 0);
  }

 private:
  static constexpr int kBucketBits = 6;
  static constexpr Work kWorkOfSorting = 20;

  [[nodiscard]] bool dominates(const Entry& one, const Entry& other) const {
    return one.cost <= other.cost && one.uses.is_within(other.uses) &&
           order_->dominates(one.head, other.head);
  }

  const Order* order_;
  bool uses_may_be_fewer_;
  std::array<std::vector<Entry>, 1 << kBucketBits> buckets_;
  std::uint64_t filled_ = 0;  // a bit for each bucket
  std::vector<Entry> sorted_;
  Work comparisons_ = 0;
};

}  // namespace lexitour::subsets
