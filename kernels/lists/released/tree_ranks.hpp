// Finds the subsets at given ranks of a depth-first listing by counting, without walking the tree.
//
// Under a node come first the subsets that the floor completes, then its children, heaviest first.
// So once a group of c tied items is next, the order is: the floor's completions of 1, 2, ... c
// copies, then the other completions of c, c - 1, ... 0 copies. A table of counts from which the
// groups are divided out, heaviest first, gives the size of each part. Cost: that of the table.
#pragma once

#include <gmpxx.h>

#include "kernels/lists/model/reduced_problem.hpp"
#include "kernels/supervisor.hpp"

namespace sumforge::kernels {

/// All that the order of a walk depends on, besides the problem.
struct TreeOrder {
  std::size_t floor_items;
  /// Whether each sum has a tree of its own, the least first.
  bool sum_by_sum;
};

/// The ranks ascend, and each is below the number of subsets.
std::vector<Mask> unrank_in_tree(const ReducedProblem& reduced, TreeOrder order,
                                 std::span<const mpz_class> ranks, Supervisor& supervisor);

Cost tree_unranking_cost(const ReducedProblem& reduced, TreeOrder order);

}  // namespace sumforge::kernels
