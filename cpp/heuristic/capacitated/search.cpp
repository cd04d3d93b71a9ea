#include "heuristic/capacitated/search.hpp"

#include <algorithm>
#include <cmath>
#include <iterator>
#include <limits>
#include <utility>

namespace lexitour::heuristic::capacitated {
namespace {

constexpr int kRuinsInBatch = 64;
constexpr int kTailExchangesForRuin = 4;
constexpr int kNeighboursTried = 12;

// Moves start in a window that slides over the cities, so that its rows stay in the cache.
constexpr int kWidestWindow = 128;
constexpr int kShiftOfWindow = 4;

}  // namespace

Search::Search(const Problem& problem, Random& random, std::vector<double> heats)
    : problem_(&problem),
      random_(&random),
      heats_(std::move(heats)),
      penalty_(problem),
      solution_(problem),
      ruin_and_recreate_(problem, penalty_, solution_, random) {
  heats_.resize(problem.cities(), 1);
}

void Search::start_from(const Routes& routes) {
  solution_.set_routes(routes);
  ruin_and_recreate_.forget_near_routes();
  forget_best();
}

void Search::run_batch(double temperature, double progress, Work& work) {
  const double heat = problem_->scale() * temperature;
  first_in_window_ = (first_in_window_ + kShiftOfWindow) % (problem_->cities() - 1);
  for (int ruin = 0; ruin < kRuinsInBatch; ++ruin) {
    const double threshold = -heat * std::log(random_->share());
    int city = centre();
    if (ruin_and_recreate_.try_move(city, heats_[city] * threshold, work)) note_solution(work);
    for (int exchange = 0; exchange < kTailExchangesForRuin; ++exchange) {
      city = centre();
      if (try_tail_exchange(city, heats_[city] * threshold, work)) note_solution(work);
    }
  }
  penalty_.adapt(solution_.overloaded(), progress);
}

const Routes* Search::take_best() { return std::exchange(best_is_new_, false) ? &best_ : nullptr; }

void Search::forget_best() {
  best_length_ = std::numeric_limits<std::int64_t>::max();
  best_is_new_ = false;
}

int Search::centre() {
  const int stops = problem_->cities() - 1;
  const int stop = first_in_window_ + random_->below(std::min(stops, kWidestWindow));
  return 1 + stop - (stop < stops ? 0 : stops);
}

// 2-opt*: cuts the routes of the city and of a neighbour, so that these two can be joined.
bool Search::try_tail_exchange(int city, double threshold, Work& work) {
  const Problem& problem = *problem_;
  const std::span<const int> near = problem.neighbours(city);
  const int rank = random_->below(kNeighboursTried);
  work += 15;
  if (rank >= std::ssize(near)) return false;
  const Solution::Stop& ours = solution_.stop(city);
  const Solution::Stop& theirs = solution_.stop(near[rank]);
  if (ours.salesman == theirs.salesman) return false;
  const Route& one = solution_.route(ours.salesman);
  const Route& other = solution_.route(theirs.salesman);
  // Each cut comes after so many stops. To join the two heads, one of them is turned round.
  const bool joins_heads = problem.is_symmetric() && random_->below(2) == 0;
  const int side = random_->below(2);
  const int cut = ours.rank - side;
  const int other_cut = theirs.rank - (joins_heads ? side : 1 - side);
  const auto [last, leg] = one.visits[cut];
  const auto [other_last, other_leg] = other.visits[other_cut];
  const int next = one.visits[cut + 1].city;
  const int other_next = other.visits[other_cut + 1].city;

  const Load other_head = solution_.stop(other_last).load;
  const Load load =
      solution_.stop(last).load + (joins_heads ? other_head : other.load - other_head);
  const Length joined = joins_heads ? problem.leg(last, other_last) + problem.leg(next, other_next)
                                    : problem.leg(last, other_next) + problem.leg(other_last, next);
  const double change = joined - leg - other_leg + penalty_.of(load) +
                        penalty_.of(one.load + other.load - load) - penalty_.of(one.load) -
                        penalty_.of(other.load);
  if (change >= threshold) return false;

  Route& first = solution_.begin_draft(ours.salesman);
  Route& second = solution_.begin_draft(theirs.salesman);
  const auto tail = one.visits.begin() + cut + 1;
  const auto other_tail = other.visits.begin() + other_cut + 1;
  first.visits.assign(one.visits.begin(), tail);
  if (joins_heads) {
    first.visits.insert(first.visits.end(), std::reverse_iterator(other_tail), other.visits.rend());
    second.visits.assign(one.visits.rbegin(), std::reverse_iterator(tail));
    second.visits.insert(second.visits.end(), other_tail, other.visits.end());
  } else {
    first.visits.insert(first.visits.end(), other_tail, other.visits.end());
    second.visits.assign(other.visits.begin(), other_tail);
    second.visits.insert(second.visits.end(), tail, one.visits.end());
  }
  if (std::max(first.stops(), second.stops()) > problem.vehicle().most_stops) {
    solution_.drop_drafts();
    return false;
  }
  first.measure(problem);
  second.measure(problem);
  work += 100 + 3 * (first.stops() + second.stops());
  solution_.keep_drafts(work);
  return true;
}

void Search::note_solution(Work& work) {
  if (solution_.overloaded() > 0 || solution_.length() >= best_length_) return;
  best_length_ = solution_.length();
  solution_.copy_routes(best_, work);
  best_is_new_ = true;
}

}  // namespace lexitour::heuristic::capacitated
