#include "kernels/stream/walk.hpp"

namespace sumforge::kernels {

Walk::Walk(const Ground& ground, const Simd& simd, std::size_t cache_bytes, Supervisor& supervisor)
    : supervisor_(supervisor),
      path_(ground),
      tails_(ground, simd, cache_bytes),
      expand_(simd.expand_for(ground.base().size(), tails_.words())) {}

inline void Walk::enter() {
  const Node& node = path_.node();
  const Tail& tail = tails_.of(node);
  run_ = tail.masks;
  run_size_ = tail.count(node.items);
  const Span beyond = Span{tail.covered, tail.tops.last}.below(node.items);
  if (!beyond.empty()) path_.open(beyond);
}

void Walk::seek(MaskView subset) {
  path_.seek(subset, [&](std::uint32_t top) { return top < tails_.of(path_.node()).covered; });
  enter();
  const std::size_t words = tails_.words();
  const std::size_t before = first_where(std::size_t{0}, run_size_, [&](std::size_t index) {
    for (std::size_t i = words; i-- > 0;) {
      const Word word = run_[index * words + i] | path_.mask()[i];
      if (word != subset[i]) return word > subset[i];
    }
    return true;
  });
  run_ += before * words;
  run_size_ -= before;
}

std::size_t Walk::fill(Word* out, std::size_t room) {
  const std::size_t words = path_.mask().size();
  std::size_t left = room;
  while (!path_.done()) {
    const std::size_t count = std::min(left, run_size_);
    if (count > 0) expand_(out, run_, count, path_.mask().data(), words, tails_.words());
    out += count * words;
    left -= count;
    if (left == 0) {
      run_ += count * tails_.words();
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
