// Lattice enumeration, for large values and for several exact sums.
//
// The subsets are the points of a lattice that lie in a cube (embedding.hpp). LLL makes the basis
// short (reduction.hpp). Rounds of BKZ make it shorter, and search its likeliest parts on the way
// (rounds.hpp). Then a walk picks a point's coefficients from the last to the first, leaving out
// those whose projection cannot come from the cube (walk.hpp). The walk prunes nothing by
// probability. Each of its tests is widened by a bound on its rounding error (frame.hpp), and each
// point is checked in integers. So the listing is complete and exact, however good or bad the
// reduction was.
//
// The embedding and the test by Hölder's inequality are from Wassermann, "Attacking the market
// split problem with lattice point enumeration" (2002), and Schnorr and Ritter before him.
//
// Cost: exponential in the items, and the lower the larger the values are.
#pragma once

#include "kernels/lists/model/solver.hpp"

namespace sumforge::kernels {

/// Only a build with fplll has it, which defines SUMFORGE_LATTICE.
extern const ListSolver lattice_search;

}  // namespace sumforge::kernels
