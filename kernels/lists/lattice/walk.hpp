// The walk of a lattice's tree: depth first, a batch of nodes at a time.
//
// A node at level k has its coefficients from the last down to k, and the points are at level 0.
// They come in the order of their coefficients, however the batches fall.
#pragma once

#include <functional>

#include "kernels/emitter.hpp"
#include "kernels/lists/lattice/frame.hpp"

namespace sumforge::kernels {

/// The root, a child of it, a child of that, and so on.
using LatticePath = std::vector<LatticeNode>;

class LatticeWalk {
 public:
  /// Takes the coefficients of a point that passed every test.
  using PointSink = std::function<void(std::span<const float>)>;

  LatticeWalk(const Frame& frame, const Simd& simd);
  static double bytes(std::size_t rank, std::size_t coordinates);

  /// The children of some nodes, whose parents are those that were last opened on the level above.
  /// They last until this level is opened again.
  std::span<const LatticeNode> open(std::size_t level, std::span<const LatticeNode> nodes);

  /// Visits the points below the path's last node.
  void walk(const LatticePath& path, const PointSink& sink, Emitter& out);

 private:
  struct Level {
    std::span<const LatticeNode> batch;
    std::size_t state_lines = 0;
    std::vector<FloatLine> states;
    std::vector<LatticeNode> children;
  };

  void descend(std::size_t level, std::span<const LatticeNode> nodes, const PointSink& sink,
               Emitter& out);

  const Frame& frame_;
  Simd simd_;
  /// With one above the root, for its parent.
  std::vector<Level> levels_;
  std::vector<float> coefficients_;
};

}  // namespace sumforge::kernels
