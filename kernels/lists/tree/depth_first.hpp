// Depth-first searches of the heavy items, which look the lightest up in a table of their subsets.
//
// Every subset is one path of the tree and one entry of the table, so both are complete. `dfs`
// prunes by bounds alone and needs no memory for the sums; it costs a lookup for each choice of
// heavy items that comes within the table's range. `table` first works out which sums can be
// reached, at items * sums / 64 steps, and then meets no dead end.
#pragma once

#include "kernels/lists/model/solver.hpp"
#include "kernels/lists/tree/floor.hpp"

namespace sumforge::kernels {

extern const ListSolver depth_first;
extern const ListSolver table_walk;
/// This is `dfs` with so small a table that it starts at once, and with an EndingTable where that
/// helps. It is never chosen by its forecast, but runs beside the solver that was.
extern const ListSolver scouting_walk;

/// What tells a walk which branches to skip: `dfs` has bounds, and `table` has a Reach.
enum class Guide { bounds, by_ending, reach };

/// Starts either search, with a floor of the caller's choice.
SolverWork start_walk(const ReducedPointer& reduced, const Floor& floor, Guide guide,
                      const SolverContext& context);

}  // namespace sumforge::kernels
