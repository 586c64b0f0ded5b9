// A listing that begins with a match which was found before any solver was chosen.
#pragma once

#include "kernels/kernel.hpp"

namespace sumforge::kernels {

/// Returns a kernel that writes `match`, and then the complete search without it. That search is
/// made only once the match has been delivered, so a caller that wants no more never pays for its
/// forecasts. `memory` is the budget that will decide its tables, and `bytes` the most they take.
std::unique_ptr<Kernel> after_early_match(Mask match, double memory, double bytes,
                                          std::function<std::unique_ptr<Kernel>()> complete_search);

}  // namespace sumforge::kernels
