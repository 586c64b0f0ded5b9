// Ready-made low ends of subsets.
//
// In mask order, the subsets of the lowest i items with some sum and length are a prefix of those
// of the lowest i+1. One short table for each (sum, length) therefore serves every node that has
// them. A table grows when a node first needs it, so a small job builds next to nothing and a large
// one only what it visits. Its masks are only as wide as its largest item needs.
//
// A table stops growing at a few thousand masks. It is then continued by a list of runs, each of
// which is some higher items and a stretch of another table. Those lists are prefixes of each other
// in the same way, and one of them spares the walk dozens of steps.
#pragma once

#include <cstdint>
#include <memory>
#include <utility>
#include <vector>

#include "kernels/consecutive/stream/ground.hpp"
#include "kernels/simd.hpp"

namespace sumforge::kernels {

struct RunList {
  /// The list has every subset whose largest item is below `covered`. That was `first_top` at
  /// first, and may grow to `ceiling`.
  std::uint32_t first_top = 0;
  std::uint32_t covered = 0;
  std::uint32_t ceiling = 0;
  std::uint32_t capacity = 0;
  TailRun* runs = nullptr;
  /// ends[i - first_top] runs lie within the lowest i items.
  std::uint8_t* ends = nullptr;

  std::span<const TailRun> within(std::uint32_t items) const {
    return {runs, ends[std::min(items, covered) - first_top]};
  }
};

struct Tail {
  std::uint32_t sum = 0;  // zero in a free slot
  std::uint32_t length = 0;
  Span tops;
  /// The table has every subset whose largest item is below `covered`, and may grow to `ceiling`.
  std::uint32_t covered = 0;
  std::uint32_t ceiling = 0;
  std::uint32_t capacity = 0;
  /// The halves in each mask.
  std::uint32_t width = 1;
  Half* masks = nullptr;
  /// ends[i - tops.first] masks lie within the lowest i items.
  std::uint16_t* ends = nullptr;
  RunList* runs = nullptr;

  /// Whether it has all the subsets of the lowest `items`.
  bool is_whole(std::uint32_t items) const { return covered >= std::min(items, tops.last); }
  std::size_t count(std::uint32_t items) const {
    return ends[std::clamp(items, tops.first, covered) - tops.first];
  }
};

class Tails {
 public:
  /// The sizes of cache that work at all, and that are worth having.
  static constexpr std::size_t least_bytes = std::size_t{1} << 16;
  static constexpr std::size_t most_bytes = std::size_t{12} << 20;

  Tails(const GroundSet& ground, std::size_t bytes);
  Tails(const Tails&) = delete;
  Tails& operator=(const Tails&) = delete;

  /// The node's table, as far grown as it can be. Valid until the next call.
  Tail& of(const Node& node) {
    Tail& tail = slots_[slot_of(node)];
    const bool ready = tail.sum == node.sum && tail.length == node.length && !node.leaf() &&
                       tail.covered >= std::min(node.items, tail.ceiling);
    return ready ? tail : renew_and_grow(node);
  }

  /// Returns the runs of a node whose table, which of() has just given, is not whole. Returns null
  /// if there can be none.
  const RunList* runs_of(Tail& tail, const Node& node) {
    const RunList* const list = tail.runs;
    const bool ready = list != nullptr && list->covered >= std::min(node.items, list->ceiling);
    return ready ? list : grown_runs(tail, node);
  }

 private:
  /// A table or a list that has to move gets room for this many times its size.
  static constexpr std::size_t capacity_growth = 4;

  // Siblings differ a little in sum, so their slots are neighbours. Lengths lie a prime apart.
  std::size_t slot_of(const Node& node) const {
    constexpr std::size_t slots_per_length = 1237;
    return (node.sum + node.length * slots_per_length) & (slots_.size() - 1);
  }
  Tail& renew_and_grow(const Node& node);
  Tail& grown(const Node& node);
  Tail& find_or_add(const Node& node);
  bool cover_next_top(Tail& tail, const Node& node);
  bool append(Tail& tail, std::size_t size, const Tail& rest, std::uint32_t top,
              std::uint32_t uses);

  const RunList* grown_runs(Tail& tail, const Node& node);
  bool start_runs(Tail& tail);
  bool cover_next_top(RunList& list, const Node& node);
  bool append(RunList& list, std::size_t size, std::span<const TailRun> runs, const RunHead& head);

  /// Returns null if the arena is full.
  template <class T>
  T* allocate(std::size_t count) {
    const std::size_t bytes = (count * sizeof(T) + sizeof(Word) - 1) / sizeof(Word) * sizeof(Word);
    if (bytes > arena_size_ - arena_used_) {
      ++misses_;
      return nullptr;
    }
    return new (arena_.get() + std::exchange(arena_used_, arena_used_ + bytes)) T[count];
  }

  const GroundSet& ground_;
  std::uint32_t widest_;         // the halves of a whole subset, or only of its first word
  std::uint32_t fitting_items_;  // the items whose bits fit in those
  std::uint32_t head_items_;     // the items whose bits fit in the head of a run
  std::size_t longest_;          // the most masks in one table, unless they have one half

  std::vector<Tail> slots_;
  std::size_t slots_used_ = 0;
  std::unique_ptr<std::byte[]> arena_;
  std::size_t arena_size_;
  std::size_t arena_used_ = 0;
  std::size_t misses_ = 0;  // tables refused for want of room

  std::array<Half, 1 + expand_slack / sizeof(Half)> zero_{};
  std::uint16_t none_ = 0;
  std::uint16_t one_ = 1;
  Tail leaf_;
  Tail uncached_;
};

}  // namespace sumforge::kernels
