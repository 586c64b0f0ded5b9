// Counts and samples from a trellis, for limits on groups, a modulus or several ranges.
#pragma once

#include "engine/counting/counter.hpp"
#include "engine/counting/sampler.hpp"
#include "kernels/lists/groups/path_counts.hpp"

namespace sumforge::engine {

/// The problem has to last as long as what these two return.
std::unique_ptr<Counter> make_path_counter(const kernels::Problem& problem, kernels::Grouping by,
                                           Run& run);
std::unique_ptr<Sampler> make_path_sampler(const kernels::Problem& problem, Run& run);

}  // namespace sumforge::engine
