// Where each layer lies in the pool, and how its making is cut into tasks.
//
// Layers take the two ends of one pool in turn, so each reuses the pages of the last but one. The
// pool's stripes are dealt out to the NUMA nodes, and a task belongs to the node that it writes to.
#pragma once

#include <span>
#include <vector>

#include "engine/runtime/topology.hpp"
#include "kernels/layers/layer.hpp"

namespace sumforge::engine {

/// Masks [first, last) of a layer: a range of cells, of which the outer two may be cut.
struct Piece {
  std::uint64_t first = 0;
  std::uint64_t last = 0;
  /// An index into Topology::nodes().
  std::size_t node = 0;
  /// The pieces of the previous layer that it reads, ascending.
  std::vector<std::size_t> reads;
};

struct Schedule {
  Schedule(std::span<const kernels::Layer> layers, const Topology& topology, unsigned threads);

  std::size_t node_at(std::size_t offset) const { return offset / stripe_bytes % nodes; }

  std::size_t pool_bytes = 0;
  std::size_t stripe_bytes = 0;
  /// How many of the topology's nodes are used, from the first.
  std::size_t nodes = 1;
  /// By layer.
  std::vector<std::size_t> offsets;
  std::vector<std::vector<Piece>> pieces;
};

}  // namespace sumforge::engine
