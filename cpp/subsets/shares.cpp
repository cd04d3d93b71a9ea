#include "subsets/shares.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <utility>

namespace lexitour::subsets {
namespace {

// The sets that differ only in so many low bits form a block, whose terms need no loop.
constexpr int kBlockBits = 3;
constexpr Set kBlock = 1 << kBlockBits;
constexpr Work kWorkOfBlock = 12;

using Block = std::array<Cost, kBlock>;

template <int kBits>
void convolve_block(const Cost* one, const Cost* other, Cost* least) {
  if constexpr (kBits == 0) {
    *least = std::min(*least, *one + *other);
  } else {
    constexpr int kHalf = 1 << (kBits - 1);
    convolve_block<kBits - 1>(one, other, least);
    convolve_block<kBits - 1>(one + kHalf, other, least + kHalf);
    convolve_block<kBits - 1>(one, other + kHalf, least + kHalf);
  }
}

struct Blocks {
  explicit Blocks(const Table& table) : is_empty((table.size() + kBlock - 1) / kBlock, 1) {
    Block never;
    never.fill(kNever);
    figures.assign(is_empty.size(), never);
    for (Set set = 0; set < table.size(); ++set) {
      figures[set / kBlock][set % kBlock] = table[set];
      is_empty[set / kBlock] &= is_never(table[set]) ? 1 : 0;
    }
  }

  std::vector<char> is_empty;
  std::vector<Block> figures;
};

// Adds the terms of one block of the first table.
Work convolve_with(const Block first, Set high, const Blocks& other, std::vector<Block>& result) {
  const Set free = (result.size() - 1) ^ high;
  Work work = 0;
  for (Set rest = free;; rest = (rest - 1) & free) {
    ++work;
    if (other.is_empty[rest] == 0) {
      Block least = result[high | rest];
      convolve_block<kBlockBits>(first.data(), other.figures[rest].data(), least.data());
      result[high | rest] = least;
      work += kWorkOfBlock;
    }
    if (rest == 0) return work;
  }
}

// Gives each set the least sum over the ways to split it between the tables. The result may take
// the place of either.
Task convolve(const Table* one, const Table* other, Table* result) {
  const Blocks first(*one);
  const Blocks second(*other);
  Blocks least(Table(one->size(), kNever));
  Work work = 4 * std::ssize(*one);
  for (Set high = 0; high < first.figures.size(); ++high) {
    if (first.is_empty[high] != 0) continue;
    work += convolve_with(first.figures[high], high, second, least.figures);
    if (work > kWorkInStep) co_yield std::exchange(work, 0);
  }
  result->resize(one->size());
  for (Set set = 0; set < result->size(); ++set) {
    const Cost figure = least.figures[set / kBlock][set % kBlock];
    (*result)[set] = is_never(figure) ? kNever : figure;
  }
  co_yield work;
}

}  // namespace

Work convolution_work(int stops) {
  return std::llround((kWorkOfBlock + 1) * std::pow(3, stops - kBlockBits));
}

Shares::Shares(const Team& team, const Weights& weights, std::vector<Table> routes)
    : team_(&team), weights_(weights), routes_(std::move(routes)), after_(team.salesmen()) {
  for (std::size_t type = 0; type < routes_.size(); ++type) {
    const Table& charges = team.graphs[type].charges();
    for (Set set = 0; set <= team.all_stops(); ++set) {
      Cost& weight = routes_[type][set];
      weight = is_never(weight) ? kNever : weight + weights.of_charges(charges[set]);
    }
  }
  for (const Cost cost : team.skip_costs) {
    after_.back().push_back(is_never(cost) ? kNever : weights.of_charges(cost));
  }
}

Task Shares::build() {
  for (int salesman = team_->salesmen() - 1; salesman > 0; --salesman) {
    const Table& own = routes_[team_->types.of(salesman)];
    for (Task task = convolve(&own, &after_[salesman], &after_[salesman - 1]); !task.done();) {
      co_yield task.step();
    }
  }
  const Set all = team_->all_stops();
  least_ = with(0, all, best_set(0, all));
  co_yield 4 * (std::ssize(routes_) + 1) * all;
}

Set Shares::best_set(int salesman, Set left) const {
  Set best = 0;
  for (Set own = left; own != 0; own = (own - 1) & left) {
    if (with(salesman, left, own) < with(salesman, left, best)) best = own;
  }
  return best;
}

std::vector<Set> Shares::best_sets() const {
  std::vector<Set> sets;
  Set left = team_->all_stops();
  for (int salesman = 0; salesman < team_->salesmen(); ++salesman) {
    left ^= sets.emplace_back(best_set(salesman, left));
  }
  return sets;
}

Task Shares::weigh_the_rest(std::vector<Table>* rests) const {
  const Set all = team_->all_stops();
  Table before(all + 1, kNever);
  before[0] = 0;
  Table others;
  rests->clear();
  for (int salesman = 0; rests->size() < routes_.size(); ++salesman) {
    if (salesman > 0) {
      const Table& previous = routes_[team_->types.of(salesman - 1)];
      for (Task task = convolve(&before, &previous, &before); !task.done();) co_yield task.step();
    }
    const int type = team_->types.of(salesman);
    if (type < std::ssize(*rests)) continue;
    for (Task task = convolve(&before, &after_[salesman], &others); !task.done();) {
      co_yield task.step();
    }
    Table& rest = rests->emplace_back(all + 1, kNever);
    for (Set set = 0; set <= all; ++set) {
      if (is_never(routes_[type][set]) || is_never(others[all ^ set])) continue;
      rest[set] = others[all ^ set] + weights_.of_charges(team_->graphs[type].charges()[set]);
    }
  }
}

}  // namespace lexitour::subsets
