// All the jobs of one solver on one reduced problem: its tables, and then its search.
#pragma once

#include "kernels/lists/planner/forecasts.hpp"

namespace sumforge::kernels {

/// Gives jobs as Kernel::next_job() does.
using JobStream = std::function<NextJob()>;

/// The first job is idle, and announces what the tables will cost; nothing is allocated before the
/// next is asked for. The search's jobs meet the further sums too. If the solver turns out to be
/// unfit, the stream throws its std::range_error. Unless the context lets it look ahead, that is
/// before any job that could emit a subset.
JobStream solver_jobs(const Forecast& forecast, ReducedPointer reduced,
                      const SolverContext& context);

}  // namespace sumforge::kernels
