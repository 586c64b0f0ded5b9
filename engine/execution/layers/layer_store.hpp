// The pieces that exist while a schedule runs, and what its tasks do to them.
#pragma once

#include "engine/execution/layers/arena_pool.hpp"
#include "engine/execution/layers/schedule.hpp"
#include "engine/runtime/run.hpp"

namespace sumforge::engine {

class LayerStore {
 public:
  LayerStore(const Schedule& schedule, std::size_t nodes, Run& run);

  /// From any thread, once the tasks that it comes after have ended. `node` is the thread's.
  void perform(const LayerTask& task, std::size_t node);
  /// Once all have: the last layer, which keeps its memory alive. The rest goes back to the system.
  std::shared_ptr<const kernels::StoredLayer> last_layer();

  const ArenaPool& pool() const { return memory_->pool; }

 private:
  struct Memory {
    Memory(const Schedule& schedule, std::size_t nodes)
        : pool(schedule.arenas, schedule.arena_bytes, nodes) {}

    ArenaPool pool;
    /// By layer, and then by piece.
    std::vector<std::vector<std::unique_ptr<PieceArena>>> arenas;
    std::vector<kernels::StoredLayer> layers;
  };

  void make(std::size_t layer, std::size_t piece, std::size_t node);

  const Schedule& schedule_;
  Run& run_;
  std::shared_ptr<Memory> memory_;
};

}  // namespace sumforge::engine
