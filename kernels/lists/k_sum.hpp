// The k-sum search, for a short length in a long list.
//
// A subset is its h lightest items, which are looked up by sum in a table of all subsets of h, and
// the others, which a walk picks. That split is unique, so each subset is found once. Cost: n^h for
// the table and n^(k-h) lookups, with h up to k/2.
#pragma once

#include "kernels/lists/solver.hpp"

namespace sumforge::kernels {

extern const ListSolver k_sum;

}  // namespace sumforge::kernels
