// A search as a kernel: a job for each sum and length that has subsets, the largest first, so that
// no long job is left to run alone at the end. That is also the order of the listing.
#pragma once

#include "kernels/consecutive/searches/subset_class.hpp"
#include "kernels/kernel.hpp"

namespace sumforge::kernels {

/// Throws if any one job would not fit in memory.
std::unique_ptr<Kernel> make_searches(const Problem& problem, const Search& search,
                                      Supervisor& supervisor);

}  // namespace sumforge::kernels
