// For the enumeration: the arcs that leave each city in each layer, sorted by the value of their
// best completion. Few of these states are ever reached, so each list is built on first use.
#pragma once

#include <algorithm>
#include <vector>

#include "lagrangian/reachable_cities.hpp"

namespace lexitour::lagrangian {

template <int kWords>
class SortedArcs {
 public:
  struct Entry {
    Value rest;                                              // the arc plus its best completion
    const typename ReachableCities<kWords>::Set* reachable;  // by slack bucket
    int to;
    Key arc_value;  // the arc alone
  };

  void reset(int legs, int cities) {
    cities_ = cities;
    firsts_.assign(static_cast<std::size_t>(legs) * cities, kUnlisted);
  }

  // Returns the index of the list's first entry. The list ends with an entry whose `rest` is
  // infinite. If the list is new, `list(add)` is called, and must call `add` with each entry.
  template <class List>
  std::size_t first(int leg, int from, List list) {
    int& first = firsts_[leg * cities_ + from];
    if (first == kUnlisted) [[unlikely]] {
      first = static_cast<int>(entries_.size());
      list([&](const Entry& entry) {
        const auto place =
            std::find_if(entries_.begin() + first, entries_.end(),
                         [&](const Entry& other) { return other.rest > entry.rest; });
        entries_.insert(place, entry);
      });
      entries_.push_back({kInfinity, nullptr, kDepot, 0});
    }
    return first;
  }

  // The reference is valid until the next list is built.
  const Entry& operator[](std::size_t at) const { return entries_[at]; }

 private:
  static constexpr int kUnlisted = -1;

  int cities_ = 0;
  std::vector<int> firsts_;
  std::vector<Entry> entries_;
};

}  // namespace lexitour::lagrangian
