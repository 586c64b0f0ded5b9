// Counting from tables, on all of a run's threads where the tables allow.
#pragma once

#include "engine/runtime/run.hpp"
#include "kernels/counting/distribution.hpp"

namespace sumforge::engine {

/// Returns what tabulate_on_threads() needs at least.
kernels::Cost least_tabulation_cost(const kernels::Problem& problem, kernels::Grouping by);

/// Reports what kernels::tabulate() would.
void tabulate_on_threads(const kernels::Problem& problem, kernels::Grouping by,
                         const kernels::GroupSink& sink, Run& run);

mpz_class count_on_threads(const kernels::Problem& problem, Run& run);

}  // namespace sumforge::engine
