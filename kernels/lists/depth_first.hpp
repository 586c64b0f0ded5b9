// Depth-first searches of the heavy items, which look the lightest up in a table of their subsets.
//
// Every subset is one path of the tree and one entry of the table, so both are complete. `dfs`
// prunes by bounds alone and needs no memory for the sums; it costs a lookup for each choice of
// heavy items that comes within the table's range. `table` first works out which sums can be
// reached, at items * sums / 64 steps, and then meets no dead end.
#pragma once

#include "kernels/lists/solver.hpp"

namespace sumforge::kernels {

extern const ListSolver depth_first;
extern const ListSolver table_walk;

}  // namespace sumforge::kernels
