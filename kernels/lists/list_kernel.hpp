// A list's stages as one kernel: for each, the jobs that build its tables and then those of its
// search. Stages with small tables overlap; large tables are freed before the next are built.
#pragma once

#include "kernels/lists/list_planner.hpp"

namespace sumforge::kernels {

/// Throws if the first stage's tables would not fit in memory. `expected` is the planner's cost for
/// as much of the listing as is wanted.
std::unique_ptr<Kernel> make_list_kernel(ListPlanner planner, const ListingCost& expected);

}  // namespace sumforge::kernels
