// The search for the sums nearest a target. It has two means, and picks by their forecasts.
//
// A *narrowing* search goes once through the window of the sums that would improve on the best so
// far, and each subset that it finds shrinks the window. Only some solvers can do that. A *range*
// search is an ordinary one, by any solver, for the sums within some radius of the target. The
// first radius is zero, so a target that can be reached costs what its exact query does. Either way
// the best sum is proved once all of the window has been searched to the end.
#pragma once

#include "engine/search/best_sums.hpp"
#include "kernels/lists/model/solver.hpp"

namespace sumforge::engine {

/// Offers `best` subsets until its window is proved to hold no more. It begins with quick guesses,
/// so there is a best so far if the run is stopped. `solver` may be null.
void search_nearest(const kernels::Problem& problem, const kernels::ListSolver* solver,
                    BestSums& best, Run& run);

}  // namespace sumforge::engine
