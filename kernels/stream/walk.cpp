#include "kernels/stream/walk.hpp"

namespace sumforge::kernels {

Walk::Walk(const Ground& ground, const Simd& simd, std::size_t cache_bytes, Supervisor& supervisor)
    : supervisor_(supervisor), path_(ground), tails_(ground, cache_bytes) {
  const std::size_t words = ground.base().size();
  expand_ = {simd.expand_for(words, 1), simd.expand_for(words, 2),
             simd.expand_for(words, 2 * words)};
}

inline void Walk::enter() {
  const Node& node = path_.node();
  const Tail& tail = tails_.of(node);
  run_ = tail.masks;
  run_width_ = tail.width;
  run_size_ = tail.count(node.items);
  const Span beyond = Span{tail.covered, tail.tops.last}.below(node.items);
  if (!beyond.empty()) path_.open(beyond);
}

inline void Walk::write(Word* out, std::size_t first, std::size_t count) const {
  const Expand expand = expand_[std::min<std::size_t>(run_width_ - 1, 2)];
  expand(out, run_ + first * run_width_, count, path_.mask().data(), path_.mask().size());
}

void Walk::seek(MaskView subset) {
  path_.seek(subset, [&](std::uint32_t top) { return top < tails_.of(path_.node()).covered; });
  enter();
  Mask candidate(subset.size());
  const std::size_t before = first_where(std::size_t{0}, run_size_, [&](std::size_t index) {
    write(candidate.data(), index, 1);
    return !std::lexicographical_compare(candidate.rbegin(), candidate.rend(), subset.rbegin(),
                                         subset.rend());
  });
  run_ += before * run_width_;
  run_size_ -= before;
}

std::size_t Walk::fill(Word* out, std::size_t room) {
  const std::size_t words = path_.mask().size();
  std::size_t left = room;
  while (!path_.done()) {
    const std::size_t count = std::min(left, run_size_);
    if (count > 0) write(out, 0, count);
    out += count * words;
    left -= count;
    if (left == 0) {
      run_ += count * run_width_;
      run_size_ -= count;
      break;
    }
    run_size_ = 0;
    if (++nodes_ == 0) supervisor_.poll();
    path_.next();
    if (!path_.done()) enter();
  }
  return room - left;
}

}  // namespace sumforge::kernels
