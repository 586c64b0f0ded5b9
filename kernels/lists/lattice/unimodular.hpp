// The exact check that a reduction has kept the lattice whole.
#pragma once

#include "kernels/lists/lattice/embedding.hpp"
#include "kernels/supervisor.hpp"

namespace sumforge::kernels {

/// Tells whether every lattice point is a sum of whole multiples of these points. That holds just
/// if they form a square matrix whose determinant is 1 or -1. Cost: a third of the cube of its size
/// in products of whole numbers.
bool is_unimodular(Basis matrix, Supervisor& supervisor);

}  // namespace sumforge::kernels
