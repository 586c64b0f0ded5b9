// One of TBB's worker threads, borrowed for a task at a time.
//
// Each has a task arena to itself. A task in a shared arena would wake a worker for every slot of
// that arena, and all but one would spin and go back to sleep.
#pragma once

#include <oneapi/tbb/task_arena.h>
#include <oneapi/tbb/task_group.h>

namespace sumforge::engine {

class HelperThread {
 public:
  /// Returns at once. The task starts when TBB has a worker free, which may be never.
  template <class Task>
  void start(Task task) {
    arena_.execute([&] { tasks_.run(std::move(task)); });
  }

  /// Runs here any task that has not started, and waits for one that has.
  void join() {
    arena_.execute([this] { tasks_.wait(); });
  }

 private:
  // A slot for the worker, and one for whoever starts or joins it.
  tbb::task_arena arena_{2, 1};
  // Isolated, so that cancelling a task of the host's does not drop ours.
  tbb::task_group_context context_{tbb::task_group_context::isolated};
  tbb::task_group tasks_{context_};
};

}  // namespace sumforge::engine
