// Runs a schedule's tasks as a TBB flow graph: a node for each, with an edge from each that it
// comes after. Nothing else orders them, so pieces of several layers are made at once.
#pragma once

#include <functional>

#include "engine/execution/layers/schedule.hpp"

namespace sumforge::engine {

/// `thread` is below `threads`, and differs between calls that overlap.
using PerformTask = std::function<void(const LayerTask&, unsigned thread)>;

/// What `perform` throws stops the tasks that have not begun, and reaches the caller.
void run_graph(std::span<const LayerTask> tasks, unsigned threads, const PerformTask& perform);

}  // namespace sumforge::engine
