// Planning for lists of values: the solvers' budget, and what to tell of work that is hopeless.
#pragma once

#include "engine/planning/algorithms.hpp"
#include "kernels/lists/planner/any_search.hpp"

namespace sumforge::engine {

/// Returns the context in which a run's solvers work.
kernels::SolverContext solver_context(Run& run);

/// Returns the search by which the query's subsets are listed for a purpose. With no solver given,
/// the solvers are chosen by their forecasts. This search takes no account of a congruence.
kernels::ListSearch search_for(const CheckedQuery& checked, Purpose purpose, Run& run,
                               const kernels::ListSolver* solver = nullptr);

/// Forecasts the listing of all the query's subsets, in any order.
kernels::ListingCost cost_of_listing(const CheckedQuery& checked, Run& run,
                                     const kernels::ListSolver* solver = nullptr);

/// Returns the planner of the listing for Purpose::seeded_draws.
kernels::ListPlanner planner_for_seeded_draws(const CheckedQuery& checked, Run& run);

/// If the search's tables would not fit what the process may use, as under `ulimit`, has it planned
/// again for a smaller budget, and returns that budget.
std::optional<double> fit_to_free_memory(kernels::ListSearch& search, const Run& run);

/// Returns the search's cost. Throws if a solver that was named cannot take the list.
kernels::ListingCost checked_cost(kernels::ListSearch& search, double wanted, Run& run);

/// Returns an observer that keeps the name of the solver at work in the run's statistics.
kernels::SearchObserver stats_observer(Run& run);

/// Makes a list's kernel. It warns of a search that is astronomic, and refuses a skip that is.
std::unique_ptr<kernels::Kernel> prepare_list(const KernelRequest& request);

/// Writes the decisions and the costly set-up of the caller's listing to the run's journal.
void save_list_setup(const CheckedQuery& checked, const kernels::ListSolver* solver, Run& run);

/// Returns a text such as "3 years of a core".
std::string effort_text(double steps);

}  // namespace sumforge::engine
