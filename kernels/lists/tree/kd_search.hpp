// The k-d tree search, for several sums that are ranges.
//
// A subset is a light part and a heavy one, split as in `k-sum` where the length is short and as in
// `dfs` otherwise. The light parts are points with a coordinate for each sum. A walk picks the
// heavy part, and what the sums then lack is a box, whose points the tree finds. Coordinates are
// rounded so that a box only grows, and each point in it is checked exactly. Cost: about the square
// root of the subsets, in points and in lookups of some hundred nanoseconds.
#pragma once

#include "kernels/lists/model/solver.hpp"

namespace sumforge::kernels {

extern const ListSolver kd_search;

}  // namespace sumforge::kernels
