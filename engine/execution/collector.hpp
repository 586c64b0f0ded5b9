// A worker's end of a route: the memory that kernels write to, and the chunk that it turns into.
#pragma once

#include "engine/execution/route.hpp"
#include "engine/execution/sequencer.hpp"
#include "kernels/emitter.hpp"

namespace sumforge::engine {

class Collector final : public kernels::Emitter {
 public:
  struct Setup {
    const Route& route;
    Sequencer& sequencer;
    Run& run;
    std::size_t words;
    /// The size at which a chunk is handed in.
    std::size_t chunk_bytes;
    /// The most subsets that are wanted at all.
    std::uint64_t wanted;
    /// Called at every poll.
    std::function<void()> on_poll;
  };

  Collector(const Setup& setup, unsigned worker);
  ~Collector() override { setup_.run.add_explored(explored()); }

  void begin(std::uint64_t job) { job_ = job; }
  void end() { hand_in(true); }

  /// As seen so far.
  double bytes_per_subset() const;

 private:
  void flush() override;
  void poll() override;
  void take_block();
  void open_block();
  void hand_in(bool last);

  const Setup& setup_;
  unsigned worker_;
  Encode encode_;
  std::size_t block_subsets_;
  Buffer block_;
  Chunk chunk_;
  std::uint64_t job_ = 0;
  /// When a poll first saw the subsets that are now held back.
  std::optional<double> held_since_;
  double bytes_ = 0;
  double subsets_ = 0;
};

}  // namespace sumforge::engine
