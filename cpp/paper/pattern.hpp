// The legs of a partial word, and the test for one more: the paper's Algorithm 1.
// The twin of lexitour/paper/pattern.py, which says why the tests suffice.

#pragma once

#include <optional>
#include <vector>

#include "paper/rules.hpp"
#include "paper/wide.hpp"

namespace lexitour::paper {

// Keeps pointers to the letters that it is given, so they must outlive it.
class Pattern {
 public:
  Pattern(Rules rules, bool any_negative_cost);

  Wide value() const { return value_; }
  Wide dearest_route() const { return routes_.back().dearest; }

  // Each route must cost below `route_cutoff`. Most letters fail on degrees, so that is inline.
  bool allows(const Letter& letter, const std::optional<Wide>& route_cutoff) const {
    return has_free_ends(letter) && has_use_left(letter) && makes_good_chain(letter, route_cutoff);
  }

  void add(const Letter& letter);
  void remove_last();

 private:
  struct Chain {
    Wide cost;
    int legs;
    int stops;
    bool is_route;
    bool is_loop;
  };

  struct Route {
    int stops;
    // These two cover this route and those before it.
    Wide dearest;
    int most_free_room;
  };

  struct Added {
    const Letter* letter;
    bool completed_route;
  };

  int crew(const Letter& letter) const {
    return rules_.layer_rule == LayerRule::kSalesman ? letter.layer : 0;
  }

  bool has_free_ends(const Letter& letter) const {
    return leg_out_[letter.origin] == nullptr && leg_in_[letter.target] == nullptr &&
           (letter.origin != rules_.depot || departures_[crew(letter)] < crew_size_) &&
           (letter.target != rules_.depot || returns_[crew(letter)] < crew_size_);
  }

  bool has_use_left(const Letter& letter) const {
    if (letter.stays_home()) {
      return rules_.layer_rule == LayerRule::kSalesman || letter.layer == at_home_;
    }
    return layer_uses_[letter.layer] < rules_.layer_limits[letter.layer];
  }

  bool makes_good_chain(const Letter& letter, const std::optional<Wide>& route_cutoff) const;
  bool may_follow(const Letter* earlier, const Letter* later) const;
  Chain chain_through(const Letter& letter) const;
  bool fits_own_count(const Chain& chain, int salesman) const;
  bool fits_team_counts(const Chain& chain) const;
  bool costs_below(const Chain& chain, Wide route_cutoff) const;
  std::optional<int> free_room_after(int stops) const;
  void count(const Letter& letter, int change);

  Rules rules_;
  bool any_negative_cost_;
  int crew_size_;
  std::vector<StopRange> ranges_by_most_;

  Wide value_;
  std::vector<Added> added_;
  std::vector<Route> routes_;
  // By stop. The depot's entries stay null.
  std::vector<const Letter*> leg_out_;
  std::vector<const Letter*> leg_in_;
  // By crew.
  std::vector<int> departures_;
  std::vector<int> returns_;
  std::vector<int> routes_done_;
  std::vector<int> layer_uses_;
  int at_home_ = 0;
  // Scratch space, so that testing a letter allocates nothing.
  mutable std::vector<int> waiting_;
};

}  // namespace lexitour::paper
