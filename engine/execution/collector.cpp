#include "engine/execution/collector.hpp"

namespace sumforge::engine {
namespace {

// A block is written and then read at once, so it should stay in any level 1 cache.
constexpr std::size_t block_bytes = 16 << 10;

// The longest that a slow search keeps what it has found to itself.
constexpr double longest_hold_seconds = 0.02;

}  // namespace

Collector::Collector(const Setup& setup, unsigned worker)
    : Emitter(setup.words), setup_(setup), worker_(worker), encode_(setup.route.encode) {
  const std::size_t bytes = encode_ ? block_bytes : setup.chunk_bytes;
  block_subsets_ =
      std::max<std::size_t>(1, std::min(bytes / sizeof(kernels::Word) / words(), setup.wanted));
  open_block();
}

double Collector::bytes_per_subset() const {
  return subsets_ > 0 ? bytes_ / subsets_ : static_cast<double>(64 * words());
}

// With nothing to encode, the kernel writes straight into the chunk.
void Collector::open_block() {
  Buffer& target = encode_ ? block_ : chunk_.bytes;
  write_to(target.room_for_words(block_subsets_ * words()), block_subsets_);
}

void Collector::take_block() {
  const std::size_t size = filled() * words();
  if (!encode_) {
    chunk_.bytes.keep(size * sizeof(kernels::Word));
  } else if (size > 0) {
    encode_({{next() - size, size}, words(), worker_}, chunk_);
  }
  chunk_.subsets += filled();
  write_to(nullptr, 0);
}

void Collector::flush() {
  if (encode_) {
    take_block();
    if (chunk_.bytes.size() < setup_.chunk_bytes) return open_block();
  }
  hand_in(false);
}

void Collector::hand_in(bool last) {
  take_block();
  bytes_ += static_cast<double>(chunk_.bytes.size());
  subsets_ += static_cast<double>(chunk_.subsets);
  held_since_.reset();
  setup_.sequencer.submit(job_, chunk_, last, worker_);
  open_block();
}

void Collector::poll() {
  if (filled() > 0 || chunk_.subsets > 0) {
    const double now = setup_.run.seconds();
    if (!held_since_) held_since_ = now;
    if (now - *held_since_ > longest_hold_seconds) hand_in(false);
  }
  setup_.run.poll();
  setup_.on_poll();
}

}  // namespace sumforge::engine
