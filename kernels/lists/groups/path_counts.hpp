// Counts and samples of any problem whose Trellis is small: with categories, a congruence or
// several ranges.
//
// A layer has a count for each state. The counts lie end to end in one array of limbs, so a run of
// states is added by one call of GMP. A total needs only two layers at a time. Draws and counts by
// element need the layers from the end in the opposite order to that in which they are made, so
// they make them again by halves, and hold only log n of them.
#pragma once

#include "kernels/counting/distribution.hpp"
#include "kernels/lists/groups/trellis.hpp"

namespace sumforge::kernels {

/// The choice between draws from a trellis and draws by hash goes by this, and is part of what a
/// seed means. So its formula must stay as it is.
Cost cost_of_drawing_paths(const Problem& problem);
Cost cost_of_counting_paths(const Problem& problem, Grouping by);

/// Reports what tabulate() would. Under a congruence, a group's sum is the remainder of the whole
/// subset.
void tabulate_paths(const Problem& problem, Grouping by, Supervisor& supervisor,
                    const GroupSink& sink);

/// Returns the subsets with these ranks, in an order that is the same in every release.
std::vector<Mask> paths_at(const Problem& problem, std::vector<mpz_class> ranks,
                           Supervisor& supervisor);

}  // namespace sumforge::kernels
