#include "paper/search.hpp"

#include <utility>

namespace lexitour::paper {

Search::Search(std::vector<Letter> letters, const Rules& rules, const Goal& goal)
    : letters_(std::move(letters)),
      letter_count_(static_cast<int>(letters_.size())),
      running_sums_(letter_count_ + 1),
      word_length_(rules.cities - 1 + rules.salesmen()),
      longest_(goal.longest),
      routes_in_bound_(goal.longest ? rules.salesmen() : 1),
      pattern_(rules, !letters_.empty() && letters_.front().cost < Wide{}),
      route_cutoff_(goal.longest ? std::nullopt : goal.route_cutoff) {
  for (int position = 0; position < letter_count_; ++position) {
    running_sums_[position + 1] = running_sums_[position] + letters_[position].cost;
  }
  if (goal.trial_value) set_trial_value(*goal.trial_value);
  if (!letters_.empty()) word_.push_back(0);
}

void Search::advance(std::int64_t words) {
  for (; words > 0 && !word_.empty(); --words) try_word();
}

inline void Search::try_word() {
  const int position = word_.back();
  const Letter& letter = letters_[position];
  const int letters_needed = word_length_ - static_cast<int>(word_.size());
  const int end = position + 1 + letters_needed;

  if (end > letter_count_ ||
      (highest_bound_ &&
       pattern_.value() + running_sums_[end] - running_sums_[position] > *highest_bound_)) {
    leave_block();
  } else if (!pattern_.allows(letter, route_cutoff_)) {
    step_past_word();
  } else if (letters_needed > 0) {
    pattern_.add(letter);
    word_.push_back(position + 1);
  } else {
    pattern_.add(letter);
    best_word_ = word_;
    set_trial_value(longest_ ? pattern_.dearest_route() : pattern_.value());
    pattern_.remove_last();
    // Only one leg is missing from the leader, and no later letter for it is cheaper.
    leave_block();
  }
}

void Search::set_trial_value(Wide value) {
  trial_value_ = value;
  if (longest_) route_cutoff_ = value;
  // Costs are whole, so each route of a better plan costs at most VT - 1.
  Wide highest;
  for (int route = 0; route < routes_in_bound_; ++route) highest = highest + value - Wide{0, 1};
  highest_bound_ = highest;
}

// Skips every word that is left under the leader.
inline void Search::leave_block() {
  word_.back() = letter_count_ - 1;
  step_past_word();
}

// Moves to the next word of the same length, or else to the one after its leader.
inline void Search::step_past_word() {
  if (word_.back() == letter_count_ - 1) {
    word_.pop_back();
    if (word_.empty()) return;
    pattern_.remove_last();
  }
  ++word_.back();
}

}  // namespace lexitour::paper
