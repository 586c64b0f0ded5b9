#include "engine/execution/layers/graph.hpp"

#include <oneapi/tbb/flow_graph.h>
#include <oneapi/tbb/task_arena.h>

#include <deque>

namespace sumforge::engine {

void run_graph(std::span<const LayerTask> tasks, unsigned threads, const PerformTask& perform) {
  if (threads == 1) {  // needs no TBB, which also makes it safe in the child of a fork
    for (const LayerTask& task : tasks) perform(task, 0);
    return;
  }
  namespace flow = tbb::flow;
  tbb::task_arena(static_cast<int>(threads)).execute([&] {
    // Isolated, so that cancelling a task of the host's does not leave a layer half made.
    tbb::task_group_context context(tbb::task_group_context::isolated);
    flow::graph graph(context);
    flow::broadcast_node<flow::continue_msg> start(graph);
    std::deque<flow::continue_node<flow::continue_msg>> nodes;
    for (const LayerTask& task : tasks) {
      auto& node = nodes.emplace_back(graph, [&task, &perform](flow::continue_msg) {
        perform(task, static_cast<unsigned>(tbb::this_task_arena::current_thread_index()));
      });
      if (task.after.empty()) flow::make_edge(start, node);
      for (const std::size_t earlier : task.after) flow::make_edge(nodes[earlier], node);
    }
    start.try_put({});
    graph.wait_for_all();
  });
}

}  // namespace sumforge::engine
