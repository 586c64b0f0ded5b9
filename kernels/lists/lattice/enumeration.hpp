// Schnorr and Euchner's enumeration of the lattice points near a target, with pruning.
//
// It chooses the coefficients from the last level down to level 0, each outwards from the value
// that brings the point nearest to the target. A choice is dropped once the squared distance that
// it has fixed exceeds its level's bound. Bounds below the full radius make the search far quicker,
// and make it miss points, so nothing that has to be complete uses it.
#pragma once

#include <functional>

#include "kernels/lists/lattice/orthogonal.hpp"
#include "kernels/supervisor.hpp"

namespace sumforge::kernels {

/// Vectors in the directions of their own Gram-Schmidt vectors. Row i has nothing beyond column i,
/// where it has its height.
using Triangle = std::vector<Reals>;

/// A node of these searches takes this many steps.
inline constexpr double enumeration_node_steps = 15;

struct BlockSolution {
  /// The coefficients of the shortest vector that was found, or none if nothing was short enough.
  Reals coefficients;
  double nodes = 0;
};

/// Looks for a short vector among the rows from `first` on, without their first columns. There is a
/// row for each of `bounds`, and bounds[0] is the greatest squared length that is of use.
BlockSolution shortest_in_block(const Triangle& rows, std::size_t first, const Reals& bounds,
                                Supervisor& supervisor);

/// One of several parts of a search, which together visit each of its points once.
struct SearchPart {
  std::size_t index = 0;
  std::size_t count = 1;
};

/// Gives `sink` the coefficients by which the other rows can be added to the last one within the
/// bounds. The last row's own height does not count. The sink returns the nodes that its work is
/// worth. Returns the nodes in all, and stops soon after `most_nodes`.
double visit_near_target(const Triangle& rows, const Reals& bounds, SearchPart part,
                         double most_nodes, const std::function<double(const Reals&)>& sink,
                         Supervisor& supervisor);

}  // namespace sumforge::kernels
