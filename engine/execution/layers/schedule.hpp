// How the layers are cut into pieces, and which task has to wait for which.
//
// Every piece lives in an arena of one size, which is released once the piece's last reader is
// made. A layer is made from its middle sum downwards. In that order a cell is the last reader of
// the same cell of the layer before, so the two layers together need little more room than the
// larger.
//
// That order also shows how many arenas are enough. A piece that comes after all of them are taken
// waits for a release that came before it, a different one for each piece. So no order in which
// threads take the tasks can need more, and the tasks cannot wait for each other in a circle.
#pragma once

#include <span>
#include <vector>

#include "kernels/consecutive/layers/layer.hpp"

namespace sumforge::engine {

struct LayerTask {
  enum class Action { make, release };

  Action action;
  std::size_t layer;
  std::size_t piece;
  /// The tasks that have to end first, all earlier in the schedule.
  std::vector<std::size_t> after;
};

struct Schedule {
  struct Limits {
    double memory;
    unsigned threads;
    /// A smaller piece is not worth handing to another core.
    std::size_t least_piece_bytes;
  };

  /// Of as many of the layers as the memory allows, and at least layer 0.
  Schedule(std::span<const kernels::Layer> shapes, const Limits& limits,
           kernels::Supervisor& supervisor);

  std::uint64_t piece_masks(const kernels::Layer& layer) const {
    return arena_bytes / layer.width();
  }
  std::size_t pieces(const kernels::Layer& layer) const {
    return (layer.masks() + piece_masks(layer) - 1) / piece_masks(layer);
  }
  /// The masks [first, last) of a piece: a range of cells, of which the outer two may be cut.
  std::pair<std::uint64_t, std::uint64_t> masks(const kernels::Layer& layer,
                                                std::size_t piece) const {
    return {piece * piece_masks(layer), std::min(layer.masks(), (piece + 1) * piece_masks(layer))};
  }

  /// Those that are made.
  std::span<const kernels::Layer> layers;
  std::size_t arena_bytes = 0;
  /// The most that are in use at once.
  std::size_t arenas = 0;
  /// In an order that one thread can follow. The last layer's pieces are never released.
  std::vector<LayerTask> tasks;
};

}  // namespace sumforge::engine
