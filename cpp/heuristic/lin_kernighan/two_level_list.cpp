#include "heuristic/lin_kernighan/two_level_list.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

namespace lexitour::heuristic::lin_kernighan {
namespace {

// Labelling a slot is far quicker than moving a block, so blocks are few and long.
constexpr int kBlockSizeInRoots = 6;

}  // namespace

void TwoLevelList::assign(std::vector<int> path) {
  nodes_ = std::move(path);
  const int size = static_cast<int>(nodes_.size());
  const int root = static_cast<int>(std::sqrt(size));
  slots_.resize(size);
  block_at_.resize(size);
  for (int slot = 0; slot < size; ++slot) slots_[nodes_[slot]] = slot;
  layout_ = {};
  for (int low = 0, number = 0; low < size; low += kBlockSizeInRoots * root, ++number) {
    const int high = std::min(size, low + kBlockSizeInRoots * root);
    layout_.blocks.push_back({low, high, low, number, false});
    layout_.sequence.push_back(number);
    std::fill(block_at_.begin() + low, block_at_.begin() + high, number);
  }
  most_blocks_ = layout_.blocks.size() + root;
}

std::vector<int> TwoLevelList::path() const {
  std::vector<int> path(nodes_.size());
  for (const Block& block : layout_.blocks) {
    const auto nodes = std::span(nodes_).subspan(block.low, block.high - block.low);
    if (block.is_reversed) {
      std::ranges::reverse_copy(nodes, path.begin() + block.position);
    } else {
      std::ranges::copy(nodes, path.begin() + block.position);
    }
  }
  return path;
}

void TwoLevelList::rearrange(std::span<const Stretch> stretches, Work& work) {
  auto& [blocks, sequence] = layout_;
  int position = std::ranges::min(stretches, {}, &Stretch::begin).begin;
  split_before(position, work);
  for (const Stretch& stretch : stretches) split_before(stretch.end, work);
  int rank = rank_at(position);
  moved_.clear();
  for (const auto [begin, end, is_reversed] : stretches) {
    const auto first = std::ssize(moved_);
    moved_.insert(moved_.end(), sequence.begin() + rank_at(begin),
                  sequence.begin() + rank_at(end - 1) + 1);
    if (!is_reversed) continue;
    const auto turned = std::span(moved_).subspan(first);
    std::ranges::reverse(turned);
    for (const int number : turned) blocks[number].is_reversed = !blocks[number].is_reversed;
  }
  for (const int number : moved_) {
    sequence[rank++] = number;
    blocks[number].position = position;
    position += blocks[number].high - blocks[number].low;
  }
  work += 80 * std::ssize(stretches) + 2 * std::ssize(moved_);
}

void TwoLevelList::restore(const Layout& earlier, Work& work) {
  std::vector<Block>& blocks = layout_.blocks;
  for (; blocks.size() > earlier.blocks.size(); blocks.pop_back()) {
    Block& last = blocks.back();
    Block& parent = blocks[last.parent];
    label(last, last.parent, work);
    parent.low = std::min(parent.low, last.low);
    parent.high = std::max(parent.high, last.high);
  }
  layout_ = earlier;
  work += std::ssize(blocks);
}

void TwoLevelList::compact(Work& work) {
  if (layout_.blocks.size() <= most_blocks_) return;
  assign(path());
  work += std::ssize(nodes_);
}

int TwoLevelList::rank_at(int position) const {
  const auto after = std::ranges::upper_bound(
      layout_.sequence, position, {}, [&](int number) { return layout_.blocks[number].position; });
  return static_cast<int>(after - layout_.sequence.begin()) - 1;
}

// The shorter part becomes the new block, as its slots must be labelled anew.
void TwoLevelList::split_before(int position, Work& work) {
  if (position == std::ssize(nodes_)) return;
  auto& [blocks, sequence] = layout_;
  const int rank = rank_at(position);
  const int number = sequence[rank];
  Block head = blocks[number];
  const int length = position - head.position;
  if (length == 0) return;
  Block tail = head;
  tail.position = position;
  if (head.is_reversed) {
    head.low = tail.high = head.high - length;
  } else {
    head.high = tail.low = head.low + length;
  }
  const bool head_is_new = length < tail.high - tail.low;
  const int added = static_cast<int>(blocks.size());
  blocks[number] = head_is_new ? tail : head;
  blocks.push_back(head_is_new ? head : tail);
  blocks.back().parent = number;
  sequence.insert(sequence.begin() + rank + (head_is_new ? 0 : 1), added);
  label(blocks.back(), added, work);
}

void TwoLevelList::label(const Block& block, int number, Work& work) {
  std::fill(block_at_.begin() + block.low, block_at_.begin() + block.high, number);
  work += 10 + (block.high - block.low) / 16;
}

}  // namespace lexitour::heuristic::lin_kernighan
