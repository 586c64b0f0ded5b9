// Looks for one match of a long, dense list, in about the time of a pass over it.
//
// The greedy subset takes the values in a scrambled order until one does not fit, the break item.
// A match is usually a few exchanges away from it. So a core grows around the break: one sorted
// list has the sums that can be taken out of the items before it, and another the sums that can be
// added from those after it. The shorter list takes in one more item at a time, until a sum from
// each makes up what is lacking. The method is that of Pisinger's program decomp. For values below
// R, the lists grow to about the square root of R.
#pragma once

#include "kernels/lists/model/reduced_problem.hpp"

namespace sumforge::kernels {

/// Returns nothing if the lists would need more than `most_sums` entries, which proves nothing. The
/// problem has no length and no further sum.
std::optional<Mask> match_near_break(const ReducedProblem& reduced, std::size_t most_sums);

/// The search takes at most this much memory for each of `most_sums`.
inline constexpr double break_search_bytes_per_sum = 160;

}  // namespace sumforge::kernels
