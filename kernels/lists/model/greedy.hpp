// A quick guess at the subsets nearest a target, which gives a search a narrow window to start
// from.
#pragma once

#include "kernels/lists/model/nearest_window.hpp"

namespace sumforge::kernels {

/// Offers one subset from each side of the target, if that side has any. Cost: a pass over the
/// items.
void offer_greedy_subsets(const ReducedProblem& reduced, const ReducedWindow& window);

}  // namespace sumforge::kernels
