#include "heuristic/annealing.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace lexitour::heuristic {
namespace {

constexpr int kNeighbours = 40;
constexpr int kLongestString = 10;
constexpr int kMostStrings = 3;
constexpr int kSampledCities = 32;

// In typical detours.
constexpr double kFirstHeat = 2;
constexpr double kLastHeat = 0.06;

}  // namespace

Annealing::Annealing(const Instance& instance, Incumbent& incumbent, std::uint64_t seed)
    : instance_(&instance),
      incumbent_(&incumbent),
      random_(seed),
      fares_(instance),
      current_(instance, fares_),
      candidate_(current_),
      neighbours_(instance.cities) {}

void Annealing::advance(Work budget) {
  const Work end = work_ + budget;
  if (cycle_length_ == 0) build_first_plan();
  while (work_ < end) {
    if (moves_left_-- == 0) start_cycle();
    try_move();
    temperature_ *= cooling_;
  }
}

void Annealing::build_first_plan() {
  cycle_length_ = instance_->cities;
  if (incumbent_->plan()) return;
  removed_.resize(instance_->cities - 1);
  std::iota(removed_.begin(), removed_.end(), 1);
  random_.shuffle(removed_);
  current_.insert(removed_, random_, work_);
  offer(current_);
}

void Annealing::start_cycle() {
  fares_.update_surcharges(work_);
  if (detour_ == 0) detour_ = typical_detour();
  current_.assign(incumbent_->plan() ? incumbent_->plan()->routes : current_.routes());
  score_ = best_score_ = current_.score();
  moves_left_ = cycle_length_ *= 2;
  temperature_ = kFirstHeat * detour_;
  cooling_ = std::pow(kLastHeat / kFirstHeat, 1 / static_cast<double>(moves_left_));
}

void Annealing::try_move() {
  candidate_ = current_;
  ruin();
  random_.shuffle(removed_);
  candidate_.insert(removed_, random_, work_);
  work_ += 300 + 4 * Work{instance_->cities} + 10 * Work{instance_->salesmen()};
  const double score = candidate_.score();
  if (score > score_ - temperature_ * std::log(random_.share())) return;
  std::swap(current_, candidate_);
  // Under surcharges the score is only a guide, so near misses are priced exactly too.
  const double margin = instance_->facilities() > 0 && score != score_ ? detour_ : 0;
  if (score < best_score_ + margin) offer(current_);
  score_ = score;
  best_score_ = std::min(best_score_, score);
}

void Annealing::ruin() {
  removed_.clear();
  const int centre = 1 + random_.below(instance_->cities - 1);
  const int longest = 1 + random_.below(kLongestString);
  const auto remove_at = [&](int city) {
    if (candidate_.salesman_of(city) == Draft::kNoRoute) return;
    candidate_.remove_string(city, 1 + random_.below(longest), random_, removed_);
  };
  const int first_salesman = candidate_.salesman_of(centre);
  remove_at(centre);
  const std::vector<int>& near = neighbours(centre);
  // With exact counts a city changes routes only if another route loses stops too.
  const auto foreign = std::ranges::find_if(near, [&](int city) {
    const int salesman = candidate_.salesman_of(city);
    return salesman != first_salesman && salesman != Draft::kNoRoute;
  });
  if (foreign != near.end() && random_.below(4) > 0) remove_at(*foreign);
  for (int string = random_.below(kMostStrings); string > 0 && !near.empty(); --string) {
    remove_at(near[random_.below(1 + random_.below(static_cast<int>(near.size())))]);
  }
}

void Annealing::offer(const Draft& draft) {
  if (const auto plan = fares_.complete(draft.routes(), work_)) incumbent_->offer(*plan);
  work_ += 200 + 20 * Work{instance_->cities};
}

double Annealing::closeness(int city, int other) const {
  // The leg after the first is the first that joins two stops.
  const int leg = instance_->tables > 1 ? 1 : 0;
  return fares_(0, leg, city, other);
}

const std::vector<int>& Annealing::neighbours(int city) {
  std::vector<int>& near = neighbours_[city];
  if (!near.empty() || instance_->cities == 2) return near;
  std::vector<std::pair<double, int>> all;
  for (int other = 1; other < instance_->cities; ++other) {
    if (other != city) all.emplace_back(closeness(city, other), other);
  }
  const auto last = all.begin() + std::min<std::ptrdiff_t>(kNeighbours, std::ssize(all));
  std::partial_sort(all.begin(), last, all.end());
  std::for_each(all.begin(), last, [&](const auto& entry) { near.push_back(entry.second); });
  work_ += 2000 + 10 * Work{instance_->cities};
  return near;
}

// How much dearer a city's third nearest neighbour tends to be than its nearest.
double Annealing::typical_detour() {
  std::vector<double> detours{1};
  for (int sample = 0; sample < std::min(kSampledCities, instance_->cities - 1); ++sample) {
    const int city = 1 + random_.below(instance_->cities - 1);
    const std::vector<int>& near = neighbours(city);
    for (std::size_t rank = 2; rank < near.size(); ++rank) {
      const double detour = closeness(city, near[rank]) - closeness(city, near.front());
      if (detour <= 0) continue;
      detours.push_back(detour);
      break;
    }
  }
  std::ranges::sort(detours);
  return detours[detours.size() / 2];
}

}  // namespace lexitour::heuristic
