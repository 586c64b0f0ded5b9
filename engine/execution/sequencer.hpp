// Puts the workers' chunks in job order and delivers them one at a time.
//
// No thread is set aside for it: whoever hands in the chunk whose turn it is delivers that and all
// that waited behind it. Early chunks are parked, up to a limit at which their workers wait. The
// oldest job never waits for a later one, so the limit cannot cause a deadlock.
#pragma once

#include <condition_variable>
#include <deque>
#include <list>
#include <mutex>

#include "engine/execution/route.hpp"
#include "engine/runtime/run.hpp"

namespace sumforge::engine {

/// Tries for a moment before it sleeps, since these locks are held for well under a microsecond.
inline bool try_lock_briefly(std::unique_lock<std::mutex>& lock) {
  for (int attempt = 0; attempt < 1000; ++attempt) {
    if (lock.try_lock()) return true;
  }
  return false;
}

class Sequencer {
 public:
  Sequencer(const Route& route, bool ordered, double parking_bytes, Run& run);

  /// Takes the chunk, leaving an empty one. Jobs count from 0, and each ends with `last`.
  void submit(std::uint64_t job, Chunk& chunk, bool last, unsigned worker);

 private:
  struct Parked {
    Chunk chunk;
    unsigned worker;
  };
  struct Turn {
    std::list<Parked> chunks;
    bool finished = false;
  };

  void park(Turn& turn, Chunk& chunk, unsigned worker);
  void drain(std::unique_lock<std::mutex>& lock, unsigned worker);

  const Route& route_;
  bool ordered_;
  double limit_;
  Run& run_;

  std::mutex mutex_;
  std::condition_variable drained_;
  /// From the oldest job that is not yet wholly delivered, which is `head_`.
  std::deque<Turn> turns_;
  std::uint64_t head_ = 0;
  double parked_ = 0;
  bool draining_ = false;
  /// Empty chunks go back to the worker in whose cache they are.
  std::vector<std::list<Parked>> spares_;
};

}  // namespace sumforge::engine
