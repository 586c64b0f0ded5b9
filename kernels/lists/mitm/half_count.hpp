// Counts the subsets whose sum lies in a range, without listing them.
//
// The sums of each half of the items are kept in ascending order. As the left sum rises, the right
// sums that complete it form a stretch that only moves down, so one pass counts all the pairs. If
// the halves do not fit in memory, some items are left out of both, and each choice of them takes a
// pass. Cost: 2^(n/2) steps of a few nanoseconds and as many sums, however many the matches are.
#pragma once

#include <gmpxx.h>

#include "kernels/lists/model/reduced_problem.hpp"
#include "kernels/supervisor.hpp"

namespace sumforge::kernels {

/// Counts by the problem's own sum and length. Its further sums are ignored.
mpz_class count_by_halves(const ReducedProblem& reduced, Supervisor& supervisor);

/// The cost is infinite for a problem that is too long.
Cost cost_of_halves(const ReducedProblem& reduced, const Supervisor& supervisor);

}  // namespace sumforge::kernels
