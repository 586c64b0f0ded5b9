// The paper's baseline: take each element or leave it, and turn back only when the sum is exceeded.
//
// Elements are positive, so no subset that it turns back from is part of a solution. Cost: every
// subset whose sum is at most S, and one more element tried on each.
#pragma once

#include "kernels/consecutive/searches/subset_class.hpp"

namespace sumforge::kernels {

extern const Search backtracking;

}  // namespace sumforge::kernels
