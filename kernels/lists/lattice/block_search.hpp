// The search for the shortest vector in one block of a basis, which is the inner step of BKZ.
//
// It is Schnorr and Euchner's enumeration, without pruning. A large block takes seconds, and
// fplll's own enumeration cannot be stopped, so this one polls. On the dual basis it works from the
// primal Gram-Schmidt data, as Micciancio and Walter showed, and never inverts the basis.
#pragma once

#include "kernels/lists/lattice/orthogonal.hpp"
#include "kernels/supervisor.hpp"

namespace sumforge::kernels {

/// The Gram-Schmidt data of some neighbouring vectors of a basis.
struct BasisBlock {
  /// The squared length of each Gram-Schmidt vector.
  Reals squares;
  /// mu[j][i], for i < j, is the coefficient of vector j along the Gram-Schmidt vector i.
  std::vector<Reals> mu;
};

struct BlockSolution {
  /// The coefficients of the shortest vector, or none if nothing was short enough.
  Reals coefficients;
  /// The nodes that the search visited.
  double nodes = 0;
};

/// Looks for a vector whose squared length is at most `share` of that of the block's first vector.
/// With `dual`, it looks in the dual lattice, and compares with the last vector of the dual basis.
BlockSolution shortest_in_block(const BasisBlock& block, bool dual, double share,
                                Supervisor& supervisor);

}  // namespace sumforge::kernels
