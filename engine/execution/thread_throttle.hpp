// How many threads a listing can put to use just now.
//
// When the output that waits for its turn fills its room, the listing has stalled: either the sink
// is the limit, or the thread with the oldest job has lost its core. More threads cure neither, and
// push the output out of the caches. So, as a network does with congestion, each stall takes a
// third of the threads away, and each calm spell brings more back. Work that does not stall keeps
// all.
#pragma once

#include <algorithm>
#include <cmath>
#include <utility>

#include "engine/execution/tuning.hpp"

namespace sumforge::engine {

class ThreadThrottle {
 public:
  explicit ThreadThrottle(unsigned threads) : most_(threads), allowed_(threads) {}

  unsigned allowed() const { return allowed_; }

  /// Two are always allowed: one to feed a slow sink, and one to prepare its next chunks.
  void on_stall(double now) {
    allowed_ = std::min(most_, std::max(2 * allowed_ / 3, 2U));
    // The wait grows while stalls come more often than is tolerated, and shrinks while they do not.
    const double calm = (now - std::exchange(stalled_at_, now)) / tuning::tolerated_stall_seconds;
    retry_seconds_ = std::clamp(retry_seconds_ * std::exp2(1 - calm),
                                tuning::shortest_retry_seconds, tuning::tolerated_stall_seconds);
    retry_at_ = now + retry_seconds_;
  }

  void on_calm(double now) {
    if (now < retry_at_) return;
    allowed_ = std::min(most_, allowed_ + (allowed_ + 1) / 2);
    retry_at_ = now + retry_seconds_;
  }

 private:
  unsigned most_;
  unsigned allowed_;
  double stalled_at_ = 0;
  double retry_seconds_ = tuning::shortest_retry_seconds;
  double retry_at_ = 0;
};

}  // namespace sumforge::engine
