// Lets a caller pull from kernels that can only push: they run on a thread of their own, which
// waits while a few blocks lie unread.
#pragma once

#include <condition_variable>
#include <deque>
#include <thread>

#include "engine/planning/plan.hpp"

namespace sumforge::engine {

class Relay {
 public:
  Relay(Plan& plan, Run& run);
  Relay(const Relay&) = delete;
  Relay& operator=(const Relay&) = delete;
  ~Relay();

  /// Waits for at least one subset, or the end.
  std::size_t read(Word* out, std::size_t room);

 private:
  void produce(Plan& plan);

  Run& run_;
  std::size_t words_;
  std::mutex mutex_;
  std::condition_variable changed_;
  std::deque<Mask> blocks_;
  std::size_t taken_ = 0;  // words of the first block
  bool finished_ = false;
  bool abandoned_ = false;
  std::exception_ptr failure_;
  std::thread producer_;
};

}  // namespace sumforge::engine
