// Runs one job at a time: holds the block that the kernel writes to, and encodes it into chunks.
#pragma once

#include <optional>

#include "engine/execution/block_size.hpp"
#include "engine/execution/route.hpp"
#include "engine/runtime/fiber.hpp"
#include "engine/runtime/run.hpp"
#include "kernels/kernel.hpp"

namespace sumforge::engine {

class Worker final : private kernels::Emitter {
 public:
  /// What all the workers of a listing share.
  struct Setup {
    const Route& route;
    Run& run;
    std::size_t words;
    /// The most subsets that are wanted at all.
    std::uint64_t wanted;
    /// Whether a worker delivers each chunk as it makes it. If not, its jobs run on a fiber, and
    /// stop at each chunk for the runner to take it.
    bool delivers;
    /// Called at each poll of a worker that delivers, since the runner does not see those.
    std::function<void()> on_poll;
  };

  Worker(const Setup& setup, unsigned index);
  ~Worker() override;

  void start(kernels::Job job, std::uint64_t number);
  /// Runs the job until it ends, has a chunk to be taken, or polls after the run's clock is at
  /// `until`. A worker that delivers always runs it to the end.
  void advance(double until);

  unsigned index() const { return index_; }
  const kernels::Job& job() const { return job_; }
  std::uint64_t job_number() const { return job_number_; }
  bool has_job() const { return static_cast<bool>(job_.run); }
  /// The output of the job so far, once encoded.
  double job_bytes() const { return job_bytes_; }
  double job_subsets() const { return job_subsets_; }

  /// After advance(): the chunk to be taken, which has to be left empty, if there is one.
  Chunk* full_chunk() { return chunk_is_full_ ? &chunk_ : nullptr; }
  Buffer& output_buffer() { return chunk_.bytes; }

 private:
  void flush() override;
  void poll() override;

  void run_job();
  void open_block();
  void close_block();
  void close_chunk();
  void hand_in();

  const Setup& setup_;
  unsigned index_;
  Encode encode_;
  Pack pack_;
  std::size_t chunk_bytes_;
  BlockSize block_size_;
  Buffer block_;
  Chunk chunk_;
  /// While the chunk holds compressed bytes, its own large buffer waits here.
  Buffer unpacked_;
  bool chunk_is_full_ = false;
  /// When a poll first saw the subsets that are now held back.
  std::optional<double> held_since_;

  kernels::Job job_;
  std::uint64_t job_number_ = 0;
  double job_bytes_ = 0;
  double job_subsets_ = 0;
  /// Last, since a paused job uses all of the above while it is unwound.
  std::optional<Fiber> fiber_;
};

}  // namespace sumforge::engine
