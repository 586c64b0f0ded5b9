// What the lattice kernel will cost, before any reduction.
#pragma once

#include "kernels/lists/model/solver.hpp"

namespace sumforge::kernels {

/// Returns the time to check a basis of so many groups, and to make its Frame.
double frame_steps(std::size_t groups);

SolverCost forecast_lattice(const ReducedProblem& reduced, const Matches& matches,
                            const SolverContext& context);

}  // namespace sumforge::kernels
