// Independent tasks that list nothing, on a run's threads.
#pragma once

#include "engine/runtime/run.hpp"

namespace sumforge::engine {

/// A long task calls `poll` every millisecond or so. It throws if the run is to stop.
using Task = std::function<void(std::size_t index, const std::function<void()>& poll)>;

/// Starts them in the order of their indices, as many at once as fit in memory with `bytes` each.
void run_tasks(std::size_t count, double bytes, const Task& task, Run& run);

}  // namespace sumforge::engine
