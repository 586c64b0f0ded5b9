#include "kernels/consecutive/stream/tails.hpp"

#include <bit>

namespace sumforge::kernels {
namespace {

constexpr std::uint32_t half_bits = 32;
// The most largest items that a table covers. Each takes two bytes, even if it adds no mask.
constexpr std::uint32_t most_tops = 512;

// These bound the masks in a table; one of the narrowest masks may have a third more. Longer tables
// make longer runs, until those in use leave the level 2 cache. A small cache has shorter tables,
// so that it still holds one for each sum.
constexpr std::size_t shortest_limit = 64;
constexpr std::size_t longest_limit = 3072;
constexpr std::size_t cache_bytes_per_mask = 4096;
// Repeats make far more subsets from far fewer sums, so fewer tables are in use.
constexpr std::size_t longer_with_repeats = 2;

// The slots take at most one part in this many of the cache. Without lengths, a listing is among a
// few thousand sums at a time.
constexpr std::size_t cache_per_slots = 8;
constexpr std::size_t slots_without_lengths = 4096;
// A prime, so that a probe leaves the neighbouring sums' slots and comes to every other.
constexpr std::size_t probe_step = 4099;

// Making this many bytes of tables takes about as long as doing without one once.
constexpr std::size_t bytes_per_miss = 128;

// Short subsets of a wide set seldom have two items in the first word, so their tails are whole.
std::uint32_t widest_tail(const GroundSet& ground) {
  const std::size_t words = ground.base().size();
  return static_cast<std::uint32_t>(
      2 * (words <= (ground.by_length() ? cache_line_words : 2) ? words : 1));
}

std::uint32_t items_within(const GroundSet& ground, std::size_t bits) {
  return first_where(0U, ground.size(),
                     [&](std::uint32_t item) { return ground.last_bit(item) >= bits; });
}

// By length there is a table for each sum and length, so their number goes by the square of the
// items.
std::size_t most_useful_slots(const GroundSet& ground) {
  const std::size_t items = ground.size();
  return ground.by_length() ? 4 * items * items + 16 : slots_without_lengths;
}

// Copies masks between tables. Halves that only the wider has are zero.
void convert(Half* to, std::size_t to_width, const Tail& from, std::size_t count) {
  if (to_width == from.width) {
    std::copy_n(from.masks, count * to_width, to);
    return;
  }
  std::fill_n(to, count * to_width, 0);
  for (std::size_t half = 0; half < std::min<std::size_t>(to_width, from.width); ++half) {
    for (std::size_t i = 0; i < count; ++i)
      to[i * to_width + half] = from.masks[i * from.width + half];
  }
}

}  // namespace

Tails::Tails(const GroundSet& ground, std::size_t bytes)
    : ground_(ground),
      widest_(widest_tail(ground)),
      fitting_items_(items_within(ground, widest_ * half_bits)),
      head_items_(items_within(ground, std::tuple_size_v<RunHead> * word_bits)),
      longest_(
          std::clamp<std::size_t>(bytes / cache_bytes_per_mask, shortest_limit, longest_limit) *
          (ground.repeats() ? longer_with_repeats : 1)),
      slots_(std::bit_floor(
          std::min(bytes / cache_per_slots / sizeof(Tail), most_useful_slots(ground)))),
      arena_size_(bytes - slots_.size() * sizeof(Tail)) {
  arena_ = std::make_unique_for_overwrite<std::byte[]>(arena_size_ + expand_slack);
  leaf_.masks = zero_.data();
  leaf_.ends = &one_;
  uncached_.ends = &none_;
}

// A long listing drifts to other sums. Once a full cache has cost about as much as filling it
// again would, it starts afresh.
Tail& Tails::renew_and_grow(const Node& node) {
  if (misses_ > arena_size_ / bytes_per_miss) {
    std::fill(slots_.begin(), slots_.end(), Tail{});
    slots_used_ = arena_used_ = misses_ = 0;
  }
  return grown(node);
}

Tail& Tails::grown(const Node& node) {
  Tail& tail = find_or_add(node);
  while (tail.covered < std::min(node.items, tail.ceiling)) {
    if (!cover_next_top(tail, node)) tail.ceiling = tail.covered;
  }
  return tail;
}

bool Tails::cover_next_top(Tail& tail, const Node& node) {
  const std::uint32_t top = tail.covered;
  std::size_t size = tail.count(top);
  for (Span uses = ground_.uses(node, top); !uses.empty(); ++uses.first) {
    const Tail& rest = grown(ground_.after(node, top, uses.first));
    if (!rest.is_whole(top) || !append(tail, size, rest, top, uses.first)) return false;
    size += rest.count(top);
  }
  tail.ends[++tail.covered - tail.tops.first] = static_cast<std::uint16_t>(size);
  return true;
}

Tail& Tails::find_or_add(const Node& node) {
  if (node.leaf()) return leaf_;
  std::size_t slot = slot_of(node);
  for (; slots_[slot].sum != 0; slot = (slot + probe_step) & (slots_.size() - 1)) {
    if (slots_[slot].sum == node.sum && slots_[slot].length == node.length) return slots_[slot];
  }
  const Span tops = ground_.tops(node);
  const Span held = tops.below(std::min(fitting_items_, tops.first + most_tops));
  if (!held.empty()) {
    const bool has_slot = slots_used_ < slots_.size() / 2;
    if (auto* ends = has_slot ? allocate<std::uint16_t>(held.size() + 1) : nullptr) {
      ++slots_used_;
      slots_[slot] = {node.sum, node.length, tops, tops.first, held.last};
      slots_[slot].ends = ends;
      slots_[slot].ends[0] = 0;
      return slots_[slot];
    }
    ++misses_;
  }
  uncached_.tops = tops;
  uncached_.covered = uncached_.ceiling = tops.first;
  return uncached_;
}

// Puts the masks of `rest`, with so many uses of `top`, after the first `size` of a tail.
bool Tails::append(Tail& tail, std::size_t size, const Tail& rest, std::uint32_t top,
                   std::uint32_t uses) {
  const std::size_t more = rest.count(top);
  const std::uint32_t half = ground_.last_bit(top) / half_bits;
  const std::uint32_t width = half < 2 ? half + 1 : widest_;
  // Widening slows every use of the table, which only a short one repays.
  const bool widens = width > tail.width;
  const std::size_t longest = width == 1 ? longest_ * 4 / 3 : longest_;
  if (size + more > longest || (widens && size > longest_ / 4)) return false;
  if (size + more > tail.capacity || widens) {
    const std::size_t capacity = std::min(longest, capacity_growth * (size + more));
    Half* masks = allocate<Half>(capacity * width);
    if (masks == nullptr) return false;
    convert(masks, width, tail, size);
    tail.masks = masks;
    tail.capacity = static_cast<std::uint32_t>(capacity);
    tail.width = width;
  }
  Half* const added = tail.masks + size * width;
  convert(added, width, rest, more);
  const Word flipped = ground_.pattern(top, uses) << ground_.bit(top) % word_bits;
  for (std::uint32_t part = ground_.bit(top) / half_bits; part <= half; ++part) {
    const auto bits = static_cast<Half>(flipped >> part % 2 * half_bits);
    for (std::size_t i = 0; i < more; ++i) added[i * width + part] |= bits;
  }
  return true;
}

}  // namespace sumforge::kernels
