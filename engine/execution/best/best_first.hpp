// Lists subsets by ascending cost.
//
// It searches one band of costs after another, from the lower bound upwards. A band's subsets are
// collected, sorted and written before the next band begins, so each subset is proved to be in its
// place when it is written, and memory follows the number written. A single cost that has too many
// subsets to collect is written as it is searched.
//
// The walk of PricedProblem searches the bands while it is quick. The list solvers take over where
// they are forecast to be quicker, and ties still come in the walk's order. So there the schedule
// may go by the limit and by measured work without changing the listing. If the costs are flat, the
// list solvers search every band, and a cost with very many subsets has their order. Then the
// schedule goes by the numbers of subsets alone.
#pragma once

#include "engine/execution/best/band_search.hpp"
#include "engine/execution/plan.hpp"

namespace sumforge::engine {

struct BestFirstRequest {
  kernels::PricedProblems problems;
  /// If these name a solver, it searches every band.
  kernels::SearchSettings settings;
  kernels::SolverContext context;
  /// So many subsets will be taken at most.
  double wanted;
  /// Returns the score of a subset with this cost.
  std::function<Decimal(kernels::Sum cost)> score_of;
};

bool goes_by_list_solvers(const kernels::PricedProblems& problems,
                          const kernels::SearchSettings& settings);

/// Gives the plan its kernel, and its way to tell what is unproved at the time limit.
void plan_best_first(Plan& plan, BestFirstRequest request, Run& run);

}  // namespace sumforge::engine
