// Depth-first search of a block for plans below a trial value, in short steps.
#pragma once

#include <list>
#include <utility>
#include <vector>

#include "exact/ascent.hpp"
#include "exact/block.hpp"
#include "exact/branching.hpp"
#include "exact/relaxation.hpp"
#include "model/incumbent.hpp"

namespace lexitour::exact {

struct Settings {
  Kernel kernel;
  // Off in tests, so that tiny problems reach the branching of the layered proof.
  bool shortcuts = true;
  // Plans are wanted soon, however long the whole search would take.
  bool dives = false;
};

// A block as it is passed between threads or machines, or saved: its bound and its leader.
using Lead = std::pair<Cost, std::vector<Answer>>;

class BlockSearch {
 public:
  BlockSearch(const Graph& graph, Grid& grid, Incumbent& incumbent, Settings settings);

  // A short step of work on the bound of the block of all plans. Returns true when it is final.
  bool refine_root(Block& root, Work& work);

  // Searches just these blocks from now on, the last one first. It goes on with those that it has
  // already begun, unless the trial value rises. The root must stay in place.
  void hold(const Block& root, std::vector<Lead> leads, Cost trial);
  void step(Work& work);
  [[nodiscard]] bool finished() const { return open_.empty() && queued_.empty(); }
  [[nodiscard]] std::vector<Lead> leads() const;

  // No plan of the blocks that were held costs less than this.
  [[nodiscard]] Cost bound() const;
  // The same for the parts of them that are no longer open.
  [[nodiscard]] Cost closed_bound() const { return std::min(trial(), unsettled_bound_); }

 private:
  [[nodiscard]] Cost trial() const { return std::min(trial_, incumbent_->cost()); }
  [[nodiscard]] double gap() const;
  [[nodiscard]] Work enumeration_budget() const;

  // These return false once the block is known to hold no plan below the trial value.
  bool load(Block& block, Work& work);
  bool evaluate(Block& block, Work& work);
  bool climb(Block& block, int& steps, Work& work);
  bool take_bound(Block& block) const;
  bool shrink(Block& block, Work& work);
  bool survives_enumeration(const Block& block, Work& work);

  void open_next(Work& work);
  void begin_batch(const Block& block, double steps_per_city);
  void renew_cuts(Block& block, Work& work);
  void branch(Work& work);
  bool plunge(Work& work);
  std::vector<Block> best_split(const std::vector<Question>& questions, Work& work);
  void close_top();
  void forget_top();

  const Graph* graph_;
  Grid* grid_;
  Incumbent* incumbent_;
  Settings settings_;
  Relaxation relaxation_;
  Ascent ascent_;

  Cost trial_ = kUnbounded;
  const Block* root_ = nullptr;
  std::list<Block> open_;  // the relaxation points into the last one
  std::vector<Lead> queued_;
  Cost unsettled_bound_ = kUnbounded;  // of the blocks that were given up

  // Of the block in hand.
  int batches_ = 0;
  int idle_batches_ = 0;
  Value value_ = 0;
  Value first_value_ = 0;
  Work evaluation_work_ = 1;
  Work enumeration_boost_ = 1;

  // Of the batch of steps in hand.
  int steps_left_ = 0;
  Value value_before_ = 0;
  double gap_before_ = 0;
  double letters_before_ = 0;

  double letters_to_enumerate_ = 1e9;  // learnt: blocks with fewer tend to be within the budget
};

}  // namespace lexitour::exact
