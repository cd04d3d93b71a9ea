#include "heuristic/annealers.hpp"

#include <utility>

namespace lexitour::heuristic {
namespace {

constexpr Work kWorkBetweenLooks = 400'000;

}  // namespace

Annealers::Annealers(const Instance& instance, Incumbent& incumbent, std::uint64_t seed)
    : instance_(&instance), incumbent_(&incumbent), seeds_(seed), neighbours_(instance) {
  annealings_.emplace_back(instance, neighbours_, seeds_.bits());
}

void Annealers::advance(Work budget) {
  Annealing& own = annealings_.front();
  own.trade(*incumbent_);
  own.advance(budget);
  own.trade(*incumbent_);
}

void Annealers::start_helpers(int count) {
  stop_helpers();
  while (std::ssize(annealings_) <= count) {
    annealings_.emplace_back(*instance_, neighbours_, seeds_.bits());
  }
  stopping_ = false;
  for (int helper = 1; helper <= count; ++helper) {
    Annealing& annealing = annealings_[helper];
    annealing.trade(*incumbent_);
    helpers_.push_back(std::async(std::launch::async, [this, &annealing] {
      while (!stopping_) annealing.advance(kWorkBetweenLooks);
    }));
  }
}

void Annealers::stop_helpers() {
  stopping_ = true;
  for (std::future<void>& helper : std::exchange(helpers_, {})) helper.get();
  for (Annealing& annealing : annealings_) annealing.trade(*incumbent_);
}

void Annealers::expect(double now, double seconds_left) {
  for (Annealing& annealing : annealings_) annealing.expect(now, seconds_left);
}

}  // namespace lexitour::heuristic
