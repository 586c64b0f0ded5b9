// Decides who enters the race for one stage, and with which handicap.
#pragma once

#include "kernels/lists/planner/handicaps.hpp"
#include "kernels/lists/planner/list_planner.hpp"

namespace sumforge::kernels {

Entrant entrant_for(Forecast forecast, const ReducedPointer& reduced, const SolverContext& context);

/// Returns every solver but the favourite's that can take the problem, the cheapest first.
std::vector<Entrant> other_solvers(const Forecast& favourite, const ReducedPointer& reduced,
                                   const SolverContext& context);

/// Returns the other solvers, and the searches that run on luck alone. `reduced` is the problem of
/// the planner's stage `length`.
std::vector<Entrant> rivals_of(const Forecast& favourite, const ReducedPointer& reduced,
                               const ListPlanner& planner, Length length);

}  // namespace sumforge::kernels
