// The order of a path's nodes, in which a stretch of any length is moved or reversed in about the
// square root of the path's length (Fredman, Johnson, McGeoch and Ostheimer, 1995, "Data structures
// for traveling salesmen").
//
// The nodes lie still in an array. The path is a sequence of blocks of that array, each read
// forwards or backwards. A move splits some blocks and reorders the sequence, so a copy of the
// blocks is enough to undo any number of moves.
#pragma once

#include <span>
#include <vector>

#include "model/cost.hpp"

namespace lexitour::heuristic::lin_kernighan {

// The positions from `begin` to just before `end`.
struct Stretch {
  int begin;
  int end;
  bool is_reversed;
};

class TwoLevelList {
 public:
  struct Block {
    int low;  // its slots in the array, from this one to just before `high`
    int high;
    int position;  // on the path, of the node that is read first
    int parent;    // the block that it was split from
    bool is_reversed;
  };
  struct Layout {
    std::vector<Block> blocks;
    std::vector<int> sequence;
  };

  void assign(std::vector<int> path);
  [[nodiscard]] std::vector<int> path() const;

  [[nodiscard]] int position(int node) const {
    const int slot = slots_[node];
    const Block& block = layout_.blocks[block_at_[slot]];
    return block.position + (block.is_reversed ? block.high - 1 - slot : slot - block.low);
  }

  // Puts the stretches in this order. Together they must cover a range of positions once.
  void rearrange(std::span<const Stretch> stretches, Work& work);

  [[nodiscard]] const Layout& layout() const { return layout_; }
  void restore(const Layout& earlier, Work& work);
  // Starts afresh if there are too many blocks. No earlier layout can be restored after that.
  void compact(Work& work);

 private:
  // The place in the sequence of the block that holds the position.
  [[nodiscard]] int rank_at(int position) const;
  void split_before(int position, Work& work);
  void label(const Block& block, int number, Work& work);

  std::vector<int> nodes_;     // by slot
  std::vector<int> block_at_;  // by slot
  std::vector<int> slots_;     // by node
  Layout layout_;
  std::size_t most_blocks_ = 0;
  std::vector<int> moved_;
};

}  // namespace lexitour::heuristic::lin_kernighan
