// The planner of release 1.0, which is kept for the sake of seeded draws.
//
// A seed's draws from a sparse list are places in this planner's listing. So its choice of solvers,
// their table sizes and their orders are results, and must never change. It has forecasts of its
// own, hands the solvers explicit sizes, and knows of no presolve and no race. It does share the
// reduction and the estimates of model/. tests/release/ fails if a change there moves a draw.
#pragma once

#include "kernels/lists/planner/list_planner.hpp"
#include "kernels/lists/released/tree_ranks.hpp"

namespace sumforge::kernels {

/// Chooses among `dfs`, `table`, `mitm` and `k-sum`, by the problem's own sum alone.
ListPlanner released_planner(const Problem& problem, const SolverContext& context);

/// Returns the order of `table` for a stage that has that solver, and otherwise that of `dfs`.
TreeOrder released_tree_order(const Forecast& stage, const ReducedProblem& reduced, double memory);

}  // namespace sumforge::kernels
