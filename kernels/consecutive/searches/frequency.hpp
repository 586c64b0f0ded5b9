// The paper's frequency-driven bucket searches, Max FD and Min FD.
//
// Pick the element that the most, or the fewest, of the remaining solutions hold; list those with
// it; drop it; repeat. Each pick splits the solutions in two, so none is lost or repeated, and none
// is a dead end, since its frequency is exact and positive. Cost: a pass over a table of length *
// sum counts for each pick, and most picks are made where both have become small.
#pragma once

#include "kernels/consecutive/searches/subset_class.hpp"

namespace sumforge::kernels {

extern const Search max_frequency;
extern const Search min_frequency;

}  // namespace sumforge::kernels
