// A block: the plans that can be spelt with one alphabet, and the prices that bound them.
#pragma once

#include <array>
#include <span>
#include <vector>

#include "exact/alphabet.hpp"
#include "exact/bits.hpp"
#include "exact/graph.hpp"
#include "exact/grid.hpp"

namespace lexitour::exact {

// Every plan enters this set of stops at least `routes` times.
struct Cut {
  CitySet cities;
  int size;
  int routes;
};

// One figure for each rule that the walks may break: its price, or the bound's slope in that price.
class Prices {
 public:
  explicit Prices(const Graph& graph)
      : first_weight_(graph.cities),
        first_facility_(first_weight_ + static_cast<int>(graph.crews.size())),
        first_cut_(first_facility_ + graph.instance->facilities()),
        figures_(first_cut_) {}

  double& visit(int city) { return figures_[city]; }
  double& weight(int crew) { return figures_[first_weight_ + crew]; }
  double& facility(int facility) { return figures_[first_facility_ + facility]; }
  double& cut(int cut) { return figures_[first_cut_ + cut]; }
  [[nodiscard]] double visit(int city) const { return figures_[city]; }
  [[nodiscard]] double weight(int crew) const { return figures_[first_weight_ + crew]; }
  [[nodiscard]] double facility(int facility) const { return figures_[first_facility_ + facility]; }
  [[nodiscard]] double cut(int cut) const { return figures_[first_cut_ + cut]; }

  std::span<double> all() { return figures_; }
  [[nodiscard]] std::span<const double> all() const { return figures_; }

  // Prices from here on may not be negative.
  [[nodiscard]] int first_one_sided() const { return first_weight_; }

  void resize_cuts(std::size_t cuts) { figures_.resize(first_cut_ + cuts); }

 private:
  int first_weight_;
  int first_facility_;
  int first_cut_;
  std::vector<double> figures_;
};

// A question's kind, its three figures, and which of its blocks is meant. See branching.hpp.
using Answer = std::array<int, 5>;

struct Block {
  explicit Block(const Graph& graph)
      : alphabet(graph), prices(graph), twins(graph.twins), reversible(graph.reversible) {}

  Alphabet alphabet;
  std::vector<Cut> cuts;
  Prices prices;
  Cost bound = -kUnbounded;    // on its plans that are below the trial value
  std::vector<int> twins;      // equal for cities that no decision has told apart yet
  bool reversible;             // no decision has told a route from its reverse yet
  std::vector<Answer> leader;  // the decisions, from which any thread can make the block again
};

// Makes room on the grid, and keeps the block's prices at what they were worth.
inline void coarsen(Grid& grid, Block& block) {
  constexpr int kBits = 3;
  grid.coarsen(kBits);
  for (double& price : block.prices.all()) price /= 1 << kBits;
}

}  // namespace lexitour::exact
