// Makes the layers on a TBB flow graph.
//
// Each piece is a node with an edge from every piece that it reads. Between two layers stands one
// more node, which frees layer i-1 once nothing reads it and opens the arena of layer i+1 in its
// place. So two layers are alive at most.
#pragma once

#include "engine/execution/layers/pool.hpp"
#include "engine/runtime/run.hpp"

namespace sumforge::engine {

/// Returns the last layer's masks, which keep their share of the pool.
std::shared_ptr<const std::byte> build_layers(std::span<const kernels::Layer> layers,
                                              const Schedule& schedule, const Topology& topology,
                                              std::shared_ptr<Pool> pool, Run& run);

}  // namespace sumforge::engine
