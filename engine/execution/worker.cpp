#include "engine/execution/worker.hpp"

#include <cassert>

#include "engine/execution/tuning.hpp"

namespace sumforge::engine {

Worker::Worker(const Setup& setup, unsigned index)
    : Emitter(setup.words),
      setup_(setup),
      index_(index),
      encode_(setup.route.encode),
      pack_(setup.route.pack),
      chunk_bytes_(!setup.delivers     ? tuning::job_bytes
                   : setup.route.cheap ? tuning::block_bytes
                                       : tuning::direct_chunk_bytes),
      block_size_(setup.words) {
  if (setup.delivers) return;
  fiber_.emplace([this] {
    for (;; Fiber::yield()) run_job();
  });
}

Worker::~Worker() { setup_.run.add_explored(explored()); }

void Worker::start(kernels::Job job, std::uint64_t number) {
  assert(!has_job());
  job_ = std::move(job);
  job_number_ = number;
  job_bytes_ = job_subsets_ = 0;
}

void Worker::advance(double until) {
  assert(has_job() && (!chunk_is_full_ || chunk_.subsets == 0));
  chunk_is_full_ = false;
  do {
    setup_.run.poll();
    fiber_ ? fiber_->resume() : run_job();
  } while (has_job() && !chunk_is_full_ && setup_.run.seconds() < until);
}

void Worker::run_job() {
  open_block();
  job_.run(index_, *this);
  chunk_.on_delivered = std::exchange(job_.on_delivered, nullptr);
  close_chunk();
  job_.run = nullptr;  // and with it the job's hold on the kernel's tables
}

void Worker::open_block() {
  // The buffer that grew with the last chunk's subsets is the one to take the next.
  if (chunk_.subsets == 0 && unpacked_.capacity() > chunk_.bytes.capacity())
    std::swap(unpacked_, chunk_.bytes);
  // With nothing to encode, the kernel writes straight into the chunk.
  Buffer& target = encode_ ? block_ : chunk_.bytes;
  std::size_t fitting =
      encode_ ? block_size_.subsets() : chunk_bytes_ / sizeof(kernels::Word) / words();
  if (const std::uint64_t most = setup_.route.chunk_subsets; most > 0)
    fitting = encode_ ? std::min(fitting, most - chunk_.subsets) : most;
  const std::size_t subsets = std::max<std::size_t>(1, std::min(fitting, setup_.wanted));
  write_to(target.room_for_words(subsets * words()), subsets);
  // All at once, since growing by doubling could take twice as much.
  if (fiber_ && encode_ && chunk_.bytes.capacity() == 0)
    chunk_.bytes.room(chunk_bytes_ + 2 * tuning::encoded_block_bytes);
}

inline void Worker::close_block() {
  const std::size_t size = filled() * words();
  if (!encode_) {
    chunk_.bytes.keep(size * sizeof(kernels::Word));
  } else if (size > 0) {
    const std::size_t before = chunk_.bytes.size();
    encode_({{next() - size, size}, words(), index_}, chunk_);
    block_size_.record(filled(), chunk_.bytes.size() - before);
  }
  chunk_.subsets += filled();
  write_to(nullptr, 0);
}

void Worker::close_chunk() {
  close_block();
  held_since_.reset();
  if (chunk_.subsets == 0 && !chunk_.on_delivered) return;
  if (pack_ && chunk_.subsets > 0) {
    std::swap(unpacked_, chunk_.bytes);
    pack_(unpacked_.text(), chunk_.bytes);
    unpacked_.clear();
  }
  job_bytes_ += static_cast<double>(chunk_.bytes.size());
  job_subsets_ += static_cast<double>(chunk_.subsets);
  if (setup_.delivers) {
    setup_.route.deliver(chunk_, index_);
    chunk_.clear();
  } else {
    chunk_is_full_ = true;
  }
}

void Worker::hand_in() {
  close_chunk();
  if (chunk_is_full_) Fiber::yield();
  open_block();
}

void Worker::flush() {
  if (!encode_) return hand_in();
  const std::size_t subsets = filled();
  kernels::Word* const block = next() - subsets * words();
  close_block();
  if (const std::uint64_t most = setup_.route.chunk_subsets; most > 0)
    return chunk_.subsets < most ? open_block() : hand_in();
  if (chunk_.bytes.size() >= chunk_bytes_) return hand_in();
  // The same block serves again if its size has not changed, which saves a digest a few percent.
  if (subsets == block_size_.subsets()) return write_to(block, subsets);
  open_block();
}

void Worker::poll() {
  if ((filled() > 0 || chunk_.subsets > 0) && setup_.route.chunk_subsets == 0) {
    const double now = setup_.run.seconds();
    if (!held_since_) held_since_ = now;
    if (now - *held_since_ > tuning::longest_hold_seconds) hand_in();
  }
  setup_.run.poll();
  if (setup_.delivers) setup_.on_poll();
}

}  // namespace sumforge::engine
