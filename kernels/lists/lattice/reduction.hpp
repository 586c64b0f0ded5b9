// Finds a short basis of a lattice, with fplll. Only the walk's time depends on how short it is.
#pragma once

#include "kernels/lists/lattice/embedding.hpp"
#include "kernels/supervisor.hpp"

namespace sumforge::kernels {

/// Block reduction goes on while it has cost less than this share of the walk that would follow. It
/// runs on one thread, so more would shorten a walk on one core and lengthen one on many.
inline constexpr double reduction_share = 0.07;

/// A node of the walk, in steps.
inline constexpr double lattice_node_steps = 30;

/// Returns a short basis of the whole lattice, and checks in exact arithmetic that it is one.
/// Throws std::range_error if it is not. No clock and no random number has a say in the result.
Basis reduced_basis(const Embedding& embedding, Supervisor& supervisor);

/// Names the version of fplll, since another one may give another basis.
std::string reducer_version();

}  // namespace sumforge::kernels
