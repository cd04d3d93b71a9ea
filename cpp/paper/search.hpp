// The lexi-search: the paper's Algorithm 2. The twin of lexitour/paper/search.py, which says why
// the bound is valid. Both try the same words in the same order.

#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "paper/pattern.hpp"
#include "paper/rules.hpp"
#include "paper/wide.hpp"

namespace lexitour::paper {

struct Goal {
  bool longest;
  std::optional<Wide> trial_value;
  std::optional<Wide> route_cutoff;
};

class Search {
 public:
  // The letters must rise in cost.
  Search(std::vector<Letter> letters, const Rules& rules, const Goal& goal);
  // The pattern points into the letters.
  Search(const Search&) = delete;
  Search& operator=(const Search&) = delete;

  // Tries so many words, or all that are left.
  void advance(std::int64_t words);

  // The next word to try, which is empty at the end.
  const std::vector<int>& word() const { return word_; }
  const std::vector<int>& best_word() const { return best_word_; }
  const std::optional<Wide>& trial_value() const { return trial_value_; }

 private:
  void try_word();
  void set_trial_value(Wide value);
  void leave_block();
  void step_past_word();

  std::vector<Letter> letters_;
  int letter_count_;
  std::vector<Wide> running_sums_;
  int word_length_;
  bool longest_;
  int routes_in_bound_;
  // Holds the leader of the word: all its letters but the last.
  Pattern pattern_;

  std::vector<int> word_;
  std::vector<int> best_word_;
  std::optional<Wide> trial_value_;
  std::optional<Wide> route_cutoff_;
  // The highest LB that leaves room for a better plan. It saves a division for each word.
  std::optional<Wide> highest_bound_;
};

}  // namespace lexitour::paper
