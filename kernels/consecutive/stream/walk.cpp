#include "kernels/consecutive/stream/walk.hpp"

namespace sumforge::kernels {

Walk::Walk(const GroundSet& ground, const Simd& simd, std::size_t cache_bytes,
           Supervisor& supervisor)
    : ground_(ground),
      supervisor_(supervisor),
      path_(ground),
      tails_(ground, cache_bytes),
      expand_runs_(simd.expand_runs_for(ground.base().size())),
      step_(simd.step) {
  const std::size_t words = ground.base().size();
  expand_ = {simd.expand_for(words, 1), simd.expand_for(words, 2),
             simd.expand_for(words, 2 * words)};
}

// Among the lowest items, tails are narrow and so quicker.
inline Pairs Walk::wide_pairs() const {
  return path_.node().items > word_bits / 2 ? ground_.pairs(path_.node()) : Pairs{};
}

inline std::optional<Node> Walk::wide_left_out() const {
  return path_.node().items > word_bits / 2 ? ground_.few_left_out(path_.node()) : std::nullopt;
}

// Such a tail's end comes first, so it serves only a node that it has whole.
void Walk::enter_by_left_out(const Node& left_out) {
  const Node& node = path_.node();
  const Tail& tail = tails_.of(left_out);
  if (!tail.is_whole(node.items)) return path_.open(ground_.tops(node).below(node.items));
  tail_ = tail.masks;
  tail_width_ = tail.width;
  size_ = tail.count(node.items);
  all_taken_ = path_.mask();
  ground_.flip(all_taken_, {0, node.items});
}

inline void Walk::enter(bool may_use_runs) {
  written_ = 0;
  run_ = nullptr;
  pairs_ = wide_pairs();
  size_ = pairs_.count;
  if (size_ > 0) return;
  const std::optional<Node> left_out = wide_left_out();
  backwards_ = left_out.has_value();
  if (left_out) return enter_by_left_out(*left_out);
  const Node& node = path_.node();
  Tail& tail = tails_.of(node);
  tail_ = tail.masks;
  tail_width_ = tail.width;
  size_ = tail.count(node.items);
  Span beyond = Span{tail.covered, tail.tops.last}.below(node.items);
  if (beyond.empty()) return;
  if (const RunList* const list =
          may_use_runs && expand_runs_ != nullptr ? tails_.runs_of(tail, node) : nullptr) {
    const std::span runs = list->within(node.items);
    run_ = runs.data();
    size_ = runs.empty() ? 0 : runs.back().end();
    beyond.first = list->covered;
  }
  if (!beyond.empty()) path_.open(beyond);
}

inline void Walk::write(Word* out, std::size_t first, std::size_t count) const {
  if (pairs_.count > 0) return write_pairs(out, first, count);
  if (backwards_) {
    return step_({reinterpret_cast<std::byte*>(out), all_taken_.size() * sizeof(Word),
                  reinterpret_cast<const std::byte*>(tail_ + (size_ - first - count) * tail_width_),
                  tail_width_ * sizeof(Half), count, true, all_taken_.data()});
  }
  const Expand expand = expand_[std::min<std::size_t>(tail_width_ - 1, 2)];
  expand(out, tail_ + first * tail_width_, count, path_.mask().data(), path_.mask().size());
}

void Walk::write_pairs(Word* out, std::size_t first, std::size_t count) const {
  constexpr std::size_t at_once = 256;  // enough to repay the call, and little of the cache
  static constexpr std::array<Half, at_once + expand_slack> no_tails{};
  const std::size_t words = path_.mask().size();
  std::copy_n(path_.mask().data(), words, out);
  if (pairs_.step < 0) ground_.flip({out, words}, {0, path_.node().items});
  for (std::size_t i = 1; i < count; i += at_once) {
    expand_[0](out + i * words, no_tails.data(), std::min<std::size_t>(count - i, at_once), out,
               words);
  }
  const Pairs pairs = pairs_;
  for (std::size_t i = 0; i < count; ++i) {
    const std::int64_t moved = pairs.step * static_cast<std::int64_t>(first + i);
    flip({out + i * words, words}, static_cast<std::size_t>(pairs.higher_bit + moved));
    flip({out + i * words, words}, static_cast<std::size_t>(pairs.lower_bit - moved));
  }
}

void Walk::seek(const Place& place) {
  path_.seek(place, [&](std::uint32_t top) {
    if (wide_pairs().count > 0) return true;
    const std::optional<Node> left_out = wide_left_out();
    return left_out ? tails_.of(*left_out).is_whole(left_out->items)
                    : top < tails_.of(path_.node()).covered;
  });
  enter(false);  // the search below reads single subsets from the table
  Mask candidate(place.chosen.size());
  written_ = first_where(std::size_t{0}, size_, [&](std::size_t index) {
    write(candidate.data(), index, 1);
    return !std::lexicographical_compare(candidate.rbegin(), candidate.rend(),
                                         place.chosen.rbegin(), place.chosen.rend());
  });
}

void Walk::confine_to(const Node& node, MaskView mask) {
  path_.confine_to(node, mask);
  enter();
}

std::size_t Walk::fill(Word* out, std::size_t room) {
  const std::size_t words = path_.mask().size();
  std::size_t left = room;
  while (!path_.done()) {
    const std::size_t count = std::min(left, size_ - written_);
    if (count > 0 && run_ != nullptr) {
      run_ = expand_runs_(out, run_, written_, count, path_.mask().data());
    } else if (count > 0) {
      write(out, written_, count);
    }
    out += count * words;
    left -= count;
    written_ += count;
    if (left == 0) break;
    if (++nodes_ == 0) supervisor_.poll();
    path_.next();
    if (!path_.done()) enter();
  }
  return room - left;
}

}  // namespace sumforge::kernels
