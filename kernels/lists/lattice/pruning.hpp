// Chooses the bounds of a pruned enumeration, so that it visits the likeliest part of its tree.
//
// Among the nodes of one level, the nearer a node is to the target, the likelier it is to lead to a
// match. So each level gets the bound that lets a given number of its nodes pass, as in a beam
// search. The Gaussian heuristic cannot tell that bound, because the upper levels of these lattices
// often just choose one item each, and then all their nodes are about equally far. Instead, a few
// hundred nodes go down the tree as a sample, each standing for many.
#pragma once

#include "kernels/lists/lattice/enumeration.hpp"

namespace sumforge::kernels {

/// Returns the greatest squared distance of a node by level, for a tree that has at most about
/// `width` nodes on each. The last row is the target, and no match is beyond `squared_radius`.
Reals bounds_for_width(const Triangle& rows, double squared_radius, double width);

/// Returns the time that bounds_for_width() takes for so many levels.
double pruning_steps(std::size_t levels);

}  // namespace sumforge::kernels
