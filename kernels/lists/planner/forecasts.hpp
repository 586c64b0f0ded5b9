// Forecasts what each solver would take for one reduced problem, and picks the likely best.
#pragma once

#include "kernels/lists/model/solver.hpp"

namespace sumforge::kernels {

/// A solver with its forecast for one reduced problem.
struct Forecast {
  const ListSolver* solver = nullptr;
  SolverCost cost;
  Matches matches = {};
  /// What it took to make the forecasts that led to this one.
  double planning_steps = 0;

  /// Returns the time to the first `wanted` subsets.
  double steps(double wanted = HUGE_VAL) const { return cost.steps(matches.all, wanted); }
};

Matches estimate_matches(const ReducedProblem& reduced, const SolverContext& context);

/// Returns the solver's own forecast, with the cost of filtering by the further sums added.
Forecast forecast_for(const ListSolver& solver, const ReducedProblem& reduced,
                      const Matches& matches, const SolverContext& context);

/// Returns the forecast of every solver that can take the problem within the context's memory.
std::vector<Forecast> all_forecasts(const ReducedProblem& reduced, const Matches& matches,
                                    const SolverContext& context);

/// Returns the solver that is forecast to be quickest.
Forecast best_forecast(const ReducedProblem& reduced, const SolverContext& context);

/// Does the same, but takes `k-sum` unseen if even its worst case costs no more than forecasting.
/// This suits a caller that asks very many small questions.
Forecast quick_forecast(const ReducedProblem& reduced, const SolverContext& context);

/// Returns the number by which solvers are compared: the time to all the matches, or for a vast
/// family a mean of the times to one and to many.
double price_of(const Forecast& forecast, const SolverContext& context);

/// Tells whether every step of the search leads to a match, so that it cannot stall.
bool is_steady(const Forecast& forecast, const ReducedProblem& reduced);

}  // namespace sumforge::kernels
