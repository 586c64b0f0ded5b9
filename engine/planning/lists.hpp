// Planning for lists of values: the planner's budget, and what to tell of work that is hopeless.
#pragma once

#include "engine/planning/algorithms.hpp"
#include "kernels/lists/list_planner.hpp"

namespace sumforge::engine {

/// With no solver given, each length gets the one that is forecast to be quickest.
kernels::ListPlanner list_planner(const kernels::Problem& problem,
                                  const kernels::ListSolver* solver, Run& run,
                                  kernels::NearestWindow* nearest = nullptr);

/// For the listing of Purpose::seeded_draws.
kernels::ListPlanner planner_for_seeded_draws(const kernels::Problem& problem, Run& run);

/// If the planner's tables would not fit what the process may use, as under `ulimit`, has it plan
/// again for a smaller budget, and returns that budget.
std::optional<double> fit_to_free_memory(kernels::ListPlanner& planner, const Run& run);

/// The planner's cost, which is refused if a solver that was named cannot take the list.
kernels::ListingCost checked_cost(kernels::ListPlanner& planner, double wanted, Run& run);

/// Warns of a search that is astronomic, and refuses a skip that is.
std::unique_ptr<kernels::Kernel> prepare_list(const KernelRequest& request,
                                              const kernels::ListSolver* solver);

/// Such as "3 years of a core".
std::string effort_text(double steps);

}  // namespace sumforge::engine
