// A function on a stack of its own, which can stop part way and go on later on any thread.
//
// It is how a job waits without holding a thread. TBB's resumable tasks do not serve for that: in
// oneTBB 2021.8, the worker that suspends a task stays in that task's arena until it is resumed.
#pragma once

#include <cstddef>
#include <functional>
#include <memory>

namespace sumforge::engine {

class Fiber {
 public:
  /// As much as TBB gives a worker. Only what is touched takes memory.
  static constexpr std::size_t stack_bytes = 4 << 20;

  /// `body` starts at the first resume(). It must let through what yield() throws, and must not
  /// yield while it holds a lock or handles an exception, since those belong to a thread.
  explicit Fiber(std::function<void()> body);
  /// Unwinds the stack of a body that has not ended.
  ~Fiber();

  /// Runs the body until it yields or ends, and throws what it throws.
  void resume();

  /// Whether the calling code is on a fiber.
  static bool is_running();
  /// From a fiber: returns from its resume().
  static void yield();

 private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace sumforge::engine
