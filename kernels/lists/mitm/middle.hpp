// Meet in the middle, in small memory.
//
// A subset is a subset of the left half and one of the right. Neither half is ever stored: each is
// the pairs from two sorted quarter lists. The left sums are cut into slabs that fit the cache, and
// a slab is joined with the right sums that can complete it; every left sum is in one slab, so
// every subset is found once. Cost: 2^(n/2) steps of a few nanoseconds, whatever the values' size.
#pragma once

#include "kernels/lists/mitm/join.hpp"

namespace sumforge::kernels {

extern const ListSolver meet_in_the_middle;

/// Starts the search with lists and an order of the caller's choice.
SolverWork start_join(const ReducedProblem& reduced, const Quarters& quarters, JoinOrder order,
                      const SolverContext& context);

}  // namespace sumforge::kernels
