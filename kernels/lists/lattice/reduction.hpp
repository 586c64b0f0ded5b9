// The first reduction of a lattice's basis, by LLL, which takes in the sums a few bits at a time.
// It works in doubles while the numbers are small, and otherwise by fplll. It leaves numbers so
// small that all further reduction can be done in doubles.
#pragma once

#include "kernels/lists/lattice/embedding.hpp"
#include "kernels/supervisor.hpp"

namespace sumforge::kernels {

/// A basis of the whole lattice, in two parts.
struct SplitBasis {
  /// The last of these has t = 1, and the others have t = 0.
  Basis used;
  /// No point of the cube uses any of these.
  Basis unused;
};

/// Returns nothing if that proves that no point of the cube has t = 1. Throws std::range_error if
/// the basis is too skew for its proofs. No clock and no random number has a say in the result.
std::optional<SplitBasis> reduced_basis(const Embedding& embedding, Supervisor& supervisor);

/// Checks in exact arithmetic that the two parts are a basis of the whole lattice, and throws
/// std::range_error if they are not. Only then is a walk on them complete.
void require_whole_lattice(SplitBasis split, Supervisor& supervisor);

/// Tells whether the last vector has t = 1, and all the others t = 0.
bool has_target_last(const Basis& basis);

/// Names the version of fplll, since another one may give another basis.
std::string reducer_version();

}  // namespace sumforge::kernels
