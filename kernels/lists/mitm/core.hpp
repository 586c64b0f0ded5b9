// The core search, for the first matches of a long list that has very many.
//
// It fixes all but the lightest few dozen items, the core, and meets in the middle of those. A core
// has the most subsets around half its total and half its size, so the choices of heavy items that
// leave it that come first, and the others follow band by band. Every choice is in one band, so the
// search ends complete. The core's four lists are built once, and serve every choice.
//
// Cost: with a core of c items and sums of b bits, about 2^(b - c/2) steps for each of the first
// matches. For a whole listing it is slower than `mitm`.
#pragma once

#include "kernels/lists/model/solver.hpp"

namespace sumforge::kernels {

extern const ListSolver core_search;

}  // namespace sumforge::kernels
