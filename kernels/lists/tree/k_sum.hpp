// The k-sum search, for a short length in a long list.
//
// A subset is its h lightest items, which are looked up by sum in a table of all subsets of h, and
// the others, which a walk picks. That split is unique, so each subset is found once. Cost: n^h for
// the table and n^(k-h) lookups, with h up to k/2.
#pragma once

#include "kernels/lists/model/solver.hpp"

namespace sumforge::kernels {

extern const ListSolver k_sum;

inline constexpr Length longest_tuple = 8;
/// A tuple names its items in 16 bits each.
inline constexpr Length most_k_sum_uses = UINT16_MAX + 1;

/// Starts the search with a table of the subsets of `length`, which is at most half the problem's.
SolverWork start_with_tuples(const ReducedPointer& given, Length length,
                             const SolverContext& context);

/// Returns the cost of the first `wanted` matches if nothing is pruned. It takes no estimate, so it
/// is far quicker than a forecast.
SolverCost worst_case_of_k_sum(const ReducedProblem& reduced, double wanted, double memory);

}  // namespace sumforge::kernels
