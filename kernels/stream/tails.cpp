#include "kernels/stream/tails.hpp"

#include <bit>

namespace sumforge::kernels {
namespace {

constexpr std::size_t line_words = 8;
constexpr std::uint32_t most_tops = 512;

// Short subsets of a wide set seldom have two items in the first word, so their tails are whole.
std::size_t tail_words(const Ground& ground) {
  const std::size_t words = ground.base().size();
  return words <= (ground.by_length() ? line_words : 2) ? words : 1;
}

}  // namespace

Tails::Tails(const Ground& ground, const Simd& simd, std::size_t bytes)
    : ground_(ground),
      words_(tail_words(ground)),
      reach_(ground.at_most(static_cast<std::int64_t>(words_ * word_bits))),
      longest_(std::clamp<std::size_t>(bytes >> 12, 64, 1024)),
      expand_(simd.expand_for(words_, words_)),
      slots_(std::bit_floor(std::min(
          bytes / 8 / sizeof(Tail),
          std::size_t{ground.by_length() ? 4U * ground.size() * ground.size() + 16 : 4096}))),
      arena_size_((bytes - slots_.size() * sizeof(Tail)) / sizeof(Word)),
      zero_(words_),
      top_bit_(words_) {
  arena_ = std::make_unique_for_overwrite<Word[]>(arena_size_);
  leaf_.masks = zero_.data();
  leaf_.ends = &one_;
  uncached_.ends = &none_;
}

// A long listing drifts to other sums. Once a full cache has cost about as much as filling it
// again would, it starts afresh.
const Tail& Tails::renew_and_grow(const Node& node) {
  if (misses_ > arena_size_ / 16) {
    std::fill(slots_.begin(), slots_.end(), Tail{});
    slots_used_ = arena_used_ = misses_ = 0;
  }
  return grown(node);
}

Tail& Tails::grown(const Node& node) {
  Tail& tail = find_or_add(node);
  while (tail.covered < std::min(node.items, tail.ceiling)) {
    const std::uint32_t top = tail.covered;
    const Tail& rest = grown(ground_.after(node, {top, top + 1}));
    const bool whole = rest.covered >= std::min(top, rest.tops.last);
    if (!whole || !append(tail, rest, top)) tail.ceiling = top;
  }
  return tail;
}

Tail& Tails::find_or_add(const Node& node) {
  if (node.leaf()) return leaf_;
  std::size_t slot = slot_of(node);
  for (; slots_[slot].sum != 0; slot = (slot + 4099) & (slots_.size() - 1)) {
    if (slots_[slot].sum == node.sum && slots_[slot].length == node.length) return slots_[slot];
  }
  const Span tops = ground_.tops(node);
  const Span held = tops.below(std::min(reach_, tops.first + most_tops));
  if (!held.empty()) {
    const bool has_slot = slots_used_ < slots_.size() / 2;
    if (Word* ends = has_slot ? allocate(held.size() / 4 + 1) : nullptr) {
      ++slots_used_;
      slots_[slot] = {node.sum, node.length, tops, tops.first, held.last};
      slots_[slot].ends = new (ends) std::uint16_t[held.size() + 1];
      slots_[slot].ends[0] = 0;
      return slots_[slot];
    }
    ++misses_;
  }
  uncached_.tops = tops;
  uncached_.covered = uncached_.ceiling = tops.first;
  return uncached_;
}

bool Tails::append(Tail& tail, const Tail& rest, std::uint32_t top) {
  const std::size_t size = tail.count(top);
  const std::size_t more = rest.count(top);
  if (size + more > longest_) return false;
  if (size + more > tail.capacity) {
    const std::size_t capacity = std::min(longest_, 4 * (size + more));
    Word* masks = allocate(capacity * words_);
    if (masks == nullptr) return false;
    std::copy_n(tail.masks, size * words_, masks);
    tail.masks = masks;
    tail.capacity = static_cast<std::uint32_t>(capacity);
  }
  flip(top_bit_, ground_.bit(top));
  expand_(tail.masks + size * words_, rest.masks, more, top_bit_.data(), words_, words_);
  flip(top_bit_, ground_.bit(top));
  tail.ends[++tail.covered - tail.tops.first] = static_cast<std::uint16_t>(size + more);
  return true;
}

Word* Tails::allocate(std::size_t words) {
  if (words > arena_size_ - arena_used_) {
    ++misses_;
    return nullptr;
  }
  return arena_.get() + std::exchange(arena_used_, arena_used_ + words);
}

}  // namespace sumforge::kernels
