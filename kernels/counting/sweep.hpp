// Descents for any items: the items are divided out of one table, from the heaviest down, and all
// the descents decide each as it goes. Cost: the table again, and a step for each item and descent.
#pragma once

#include "kernels/counting/descent.hpp"

namespace sumforge::kernels {

/// As descend(), for a problem whose sums and lengths cover the descents'.
void sweep(const Problem& problem, std::span<Descent> descents, Wanted wanted,
           Supervisor& supervisor);

}  // namespace sumforge::kernels
