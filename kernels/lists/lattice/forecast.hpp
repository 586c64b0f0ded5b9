// What the lattice kernel will cost, before any reduction.
#pragma once

#include "kernels/lists/model/solver.hpp"

namespace sumforge::kernels {

SolverCost forecast_lattice(const ReducedProblem& reduced, const Matches& matches,
                            const SolverContext& context);

}  // namespace sumforge::kernels
