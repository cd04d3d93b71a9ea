// The routes as arrays, which are quick to scan. A move works on drafts of a few routes, so one
// that is refused has nothing to undo.
#pragma once

#include <algorithm>
#include <cstdint>
#include <limits>
#include <span>
#include <vector>

#include "heuristic/capacitated/problem.hpp"
#include "heuristic/route_totals.hpp"

namespace lexitour::heuristic::capacitated {

struct Route {
  struct Visit {
    int city = kDepot;
    Length leg = 0;  // to the next
  };
  struct Place {
    int after;  // a rank
    Length added;
  };

  std::vector<Visit> visits = std::vector<Visit>(2);  // with the depot at both ends
  Load load{};
  std::int64_t length = 0;

  [[nodiscard]] int stops() const { return static_cast<int>(visits.size()) - 2; }

  // Sets the legs and the sums from the cities.
  void measure(const Problem& problem);
  void insert(const Problem& problem, int city, int after);

  // The rank rides in the low bits of the detour, so that the loop needs no branch.
  [[nodiscard]] Place cheapest_place(const Problem& problem, int city) const {
    constexpr int kBits = 32;
    const Length* const in = problem.legs_to(city);
    const Length* const out = problem.legs_from(city);
    std::int64_t best = std::numeric_limits<std::int64_t>::max();
    for (std::int64_t rank = 0; rank <= stops(); ++rank) {
      const Length added = in[visits[rank].city] + out[visits[rank + 1].city] - visits[rank].leg;
      best = std::min(best, (std::int64_t{added} << kBits) + rank);
    }
    return {static_cast<int>(best), static_cast<Length>(best >> kBits)};
  }
};

class Solution {
 public:
  struct Stop {
    int salesman = 0;
    int rank = 0;
    Load load{};  // of its route, up to and with itself
  };

  explicit Solution(const Problem& problem);

  void set_routes(const Routes& routes);
  void copy_routes(Routes& routes, Work& work) const;

  // None of these sees a draft before it is kept.
  [[nodiscard]] const Route& route(int salesman) const { return routes_[salesman]; }
  [[nodiscard]] const Stop& stop(int city) const { return stops_[city]; }
  [[nodiscard]] std::int64_t length() const { return length_; }
  [[nodiscard]] int overloaded() const { return overloaded_; }  // routes
  [[nodiscard]] int idle_salesman() const { return idle_; }     // or kNoSalesman

  // The caller fills it, as it holds some earlier route.
  Route& begin_draft(int salesman) {
    has_draft_[salesman] = 1;
    drafted_.push_back(salesman);
    return drafts_[salesman];
  }
  [[nodiscard]] bool has_draft(int salesman) const { return has_draft_[salesman] != 0; }
  Route& draft(int salesman) { return drafts_[salesman]; }
  [[nodiscard]] std::span<const int> drafted() const { return drafted_; }
  void keep_drafts(Work& work);
  void drop_drafts() {
    for (const int salesman : drafted_) has_draft_[salesman] = 0;
    drafted_.clear();
  }

 private:
  const Problem* problem_;
  std::vector<Route> routes_;
  std::vector<Stop> stops_;  // by city
  std::int64_t length_ = 0;
  int overloaded_ = 0;
  int idle_ = kNoSalesman;

  std::vector<Route> drafts_;
  std::vector<int> has_draft_;
  std::vector<int> drafted_;
};

}  // namespace lexitour::heuristic::capacitated
