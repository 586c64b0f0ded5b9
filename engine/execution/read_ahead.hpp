// How far helpers may work ahead while the reader of a pulled listing is away.
//
// The limit on waiting output would not stop them soon enough. A search with sparse matches makes
// next to no output, and the paper's searches may hold back a whole job's. So each absence of the
// reader has an allowance of steps and of bytes, after which the helpers go back to TBB.
#pragma once

#include "engine/execution/tuning.hpp"

namespace sumforge::engine {

class ReadAhead {
 public:
  explicit ReadAhead(unsigned threads) : threads_(threads) {}

  void reader_arrives() { is_away_ = false; }
  void reader_leaves() {
    is_away_ = true;
    steps_ = bytes_ = 0;
  }

  /// Counts one step of a thread, which has made so many bytes of output.
  void record_step(double bytes) {
    ++steps_;
    bytes_ += bytes;
  }
  bool is_used_up() const {
    return is_away_ && (steps_ >= threads_ * tuning::read_ahead_steps ||
                        bytes_ >= threads_ * tuning::read_ahead_bytes);
  }

 private:
  double threads_;
  bool is_away_ = false;
  double steps_ = 0;
  double bytes_ = 0;
};

}  // namespace sumforge::engine
